package org.fieldwave.upper.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class UplinkGraphTest {
    private final Topology topology = new Topology();
    private final UplinkGraph graph = new UplinkGraph(topology);

    private void attach(int node) {
        graph.setParents(node, graph.bestParents(node, 2, _ -> true));
    }

    @Test
    void twoGoodHopsBeatOneWeakOneAndTheSpareTakesOver() {
        graph.addRoot(0);
        topology.connect(1, 0, -70);
        topology.connect(2, 1, -70);
        topology.connect(2, 0, -97);
        attach(1);
        attach(2);
        assertThat(graph.parents(2)).containsExactly(1, 0);

        graph.remove(1);
        assertThat(graph.pathToRoot(2)).containsExactly(2, 0);
    }

    @Property(tries = 30, seed = "1")
    void noOrderOfChangesMakesALoop(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        UplinkGraphTest mesh = new UplinkGraphTest();
        mesh.graph.addRoot(0);
        for (int step = 0; step < 300; step++) {
            int node = random.nextInt(1, 15);
            mesh.topology.connect(node, random.nextInt(15), random.nextInt(-99, -60));
            mesh.topology.disconnect(random.nextInt(15), random.nextInt(15));
            mesh.attach(node);
            assertThat(mesh.graph.descendants(node)).doesNotContain(node);
            assertThat(mesh.graph.pathToRoot(node).isEmpty())
                    .isEqualTo(mesh.graph.parents(node).isEmpty());
        }
    }

    @Test
    void aSpareParentLeadsToAnotherRootIfOneDoes() {
        Topology heard = new Topology();
        UplinkGraph mesh = new UplinkGraph(heard);
        List.of(1, 2).forEach(mesh::addRoot);
        Map.of(3, 1, 4, 1, 5, 2).forEach((router, root) -> {
            heard.connect(router, root, -70);
            heard.connect(router, 6, -70);
            mesh.setParents(router, List.of(root));
        });

        assertThat(mesh.bestParents(6, 2, _ -> true)).containsExactly(3, 5);
    }
}

package org.fieldwave.runtime.sim.wirelesshart;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.fieldwave.runtime.ManualExample;
import org.fieldwave.runtime.sim.Scenario;
import org.fieldwave.runtime.sim.Simulation;
import org.fieldwave.runtime.sim.trial.Trial;
import org.fieldwave.runtime.sim.world.Flow;
import org.fieldwave.runtime.sim.world.RunOptions;
import org.fieldwave.upper.store.FolderStore;
import org.fieldwave.upper.store.StateStore;
import org.fieldwave.upper.wirelesshart.manager.ManagerNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Kills a manager's process while it writes its store. The network around it dies too, but a simulation can be repeated:
 * the test runs it again up to that very write, and then has a standby take over from the folder that the kill left.
 */
class KilledManagerTest {
    private static final String TEXT =
            Trial.text("wirelesshart-small") + "\n[[node]]\nname = \"M\"\nrole = \"manager\"\nstart = \"1d\"\n";
    private static final String WRITING = "writing";
    private static final int KILLED_BY_SIGKILL = 128 + 9;

    /** Tells of each write before it is done. */
    private record Watched(StateStore store, Runnable beforeWrite) implements StateStore {
        @Override
        public Optional<byte[]> read(String name) {
            return store.read(name);
        }

        @Override
        public void write(String name, byte[] record) {
            beforeWrite.run();
            store.write(name, record);
        }

        @Override
        public List<String> names(String prefix) {
            return store.names(prefix);
        }
    }

    /** The process that is killed. */
    public static void main(String[] args) throws IOException {
        Rig rig = new Rig(TEXT, new RunOptions());
        startManager(rig, new Watched(new FolderStore(Path.of(args[0])), () -> System.out.println(WRITING)));
        rig.runUntil(60);
        System.in.read();
    }

    private static ManagerNode startManager(Rig rig, StateStore store) {
        return new ManagerNode(
                rig.station("M"), rig.plant.backbone, rig.plant.managerConfig(3, Set.of()), store, _ -> {});
    }

    @ParameterizedTest
    @ValueSource(ints = {9, 30, 75})
    void theStoreOpensAndNoNonceRepeats(int write, @TempDir Path folder) throws IOException, InterruptedException {
        Process manager = ManualExample.start(KilledManagerTest.class.getName(), folder.toString());
        try {
            assertThat(manager.inputReader()
                            .lines()
                            .filter(WRITING::equals)
                            .limit(write)
                            .count())
                    .isEqualTo(write);
        } finally {
            manager.destroyForcibly();
        }
        assertThat(manager.waitFor()).isEqualTo(KILLED_BY_SIGKILL);

        try (FolderStore left = new FolderStore(folder)) {
            NonceWatch nonces = new NonceWatch();
            Rig rig = new Rig(TEXT, new RunOptions().frames(nonces));
            runUntilStoreIs(left, rig);
            startManager(rig, left);
            rig.runUntil(150).world.ledger().closeAndDrain();

            assertThat(rig.world.gateway().values()).hasSize(3);
            assertThat(rig.world.ledger().total(Flow::delivered))
                    .isEqualTo(rig.world.ledger().total(Flow::sent));
            assertThat(nonces.fromManager()).isGreaterThan(20);
        }
    }

    /** Stops the manager in the write that would follow, so that it has sent all that the killed one can have sent. */
    private static void runUntilStoreIs(StateStore left, Rig rig) {
        Map<String, String> atKill = contents(left);
        StateStore memory = StateStore.inMemory();
        ManagerNode manager = startManager(rig, new Watched(memory, () -> {
            if (contents(memory).equals(atKill)) {
                throw new CancellationException();
            }
        }));
        try {
            rig.runUntil(60);
        } catch (CancellationException killed) {
            // As intended. Without it, the kill came after the last write.
        }
        assertThat(contents(memory)).isEqualTo(atKill);
        manager.stop();
    }

    private static Map<String, String> contents(StateStore store) {
        return store.names("").stream()
                .collect(Collectors.toMap(
                        name -> name,
                        name -> HexFormat.of().formatHex(store.read(name).orElseThrow())));
    }

    @Test
    void aLaterRunOnTheSameStateRepeatsNoNonce(@TempDir Path folder) throws IOException {
        NonceWatch nonces = new NonceWatch();
        for (double loss : List.of(0.0, 0.1)) {
            RunOptions options =
                    Trial.seconds(40).loss(loss).stateFolder(folder).frames(nonces);
            assertThat(new Simulation(Scenario.builtIn("wirelesshart-small"), options)
                            .run()
                            .joined())
                    .isEqualTo(3);
        }
        assertThat(nonces.fromManager()).isGreaterThan(40);
    }
}

package org.fieldwave.upper.isa100.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.List;
import org.fieldwave.mac.isa100.frame.LinkSeal;
import org.fieldwave.mac.security.Key;
import org.fieldwave.upper.isa100.object.Item;
import org.fieldwave.upper.isa100.object.Provisioning;
import org.fieldwave.upper.isa100.packet.Apdu;
import org.fieldwave.upper.isa100.packet.Apdus;
import org.fieldwave.upper.isa100.packet.Ports;
import org.fieldwave.upper.store.StateStore;
import org.junit.jupiter.api.Test;

public class ProvisioningObjectTest {
    private static final Provisioning FACTORY =
            new Provisioning(Provisioning.DEFAULT_SUBNET, 0x00FF, LinkSeal.GLOBAL_KEY);
    private static final Key KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    private static final Provisioning TARGET = new Provisioning(0x1234, 0x0011, KEY);

    private final StateStore store = StateStore.inMemory();

    /** Whatever a provisioner sends, the device holds what it has stored, and has somewhere to scan. */
    public static void fuzz(byte[] content) {
        StateStore store = StateStore.inMemory();
        ProvisioningObject object = ProvisioningObject.open(store, FACTORY);
        serve(object, Apdus.read(content));
        assertThat(ProvisioningObject.open(store, FACTORY).current()).isEqualTo(object.current());
        assertThat(object.current().channelMap()).isPositive();
    }

    /** One session, and whether each request succeeded. */
    private static List<Boolean> serve(ProvisioningObject object, List<Apdu> requests) {
        object.beginSession();
        return requests.stream()
                .map(request -> Item.of(Ports.DEVICE_MANAGEMENT, request)
                        .filter(item -> object.serve(item, request).succeeded())
                        .isPresent())
                .toList();
    }

    @Test
    void isWrittenInTheKnownLayout() {
        assertThat(HexFormat.of().formatHex(Apdus.write(TARGET.toRequests())))
                .isEqualTo("04190010020011" + "0519000211" + KEY.revealHex() + "00" + "0419000b021234");
    }

    @Test
    void takesItsProvisioningOnceAndKeepsIt() {
        ProvisioningObject object = ProvisioningObject.open(store, FACTORY);

        assertThat(serve(object, TARGET.toRequests())).containsExactly(true, true, true);
        assertThat(serve(object, new Provisioning(7, 1, KEY).toRequests())).containsOnly(false);
        assertThat(ProvisioningObject.open(store, FACTORY).current()).isEqualTo(TARGET);
    }

    @Test
    void staysBlankUnlessOneSessionGivesAKeyAndASubnet() {
        ProvisioningObject object = ProvisioningObject.open(store, FACTORY);

        assertThat(serve(object, TARGET.toRequests().subList(0, 2))).containsExactly(true, true);
        assertThat(serve(object, TARGET.toRequests().subList(2, 3))).containsExactly(false);
        assertThat(serve(object, new Provisioning(1, 0x0100, KEY).toRequests())).containsExactly(false, true, false);
        assertThat(object.isBlank()).isTrue();
        assertThat(store.names("")).isEmpty();
    }

    @Test
    void readsVersionOneAndRefusesALaterRecord() {
        store.write("provisioning", HexFormat.of().parseHex("0112340011" + KEY.revealHex()));
        assertThat(ProvisioningObject.open(store, FACTORY).current()).isEqualTo(TARGET);

        store.write("provisioning", new byte[] {2});
        assertThatThrownBy(() -> ProvisioningObject.open(store, FACTORY)).hasMessageContaining("later release");
    }
}

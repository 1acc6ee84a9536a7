package org.fieldwave.upper.wiapa.analyser;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.fieldwave.mac.security.Key;
import org.fieldwave.mac.security.KeyRing;
import org.fieldwave.mac.wiapa.frame.AssociationRequest;
import org.fieldwave.mac.wiapa.frame.AssociationResponse;
import org.fieldwave.mac.wiapa.frame.LinkCommand;
import org.fieldwave.mac.wiapa.frame.Priority;
import org.fieldwave.mac.wiapa.frame.SuperframeEntry;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.mac.wire.layout.Bytes;
import org.fieldwave.mac.wire.layout.Records;
import org.fieldwave.upper.fuzz.FuzzTarget;
import org.fieldwave.upper.wiapa.packet.Apdu;
import org.fieldwave.upper.wiapa.packet.Attribute;
import org.fieldwave.upper.wiapa.packet.Message;
import org.fieldwave.upper.wiapa.packet.Npdu;
import org.fieldwave.upper.wiapa.packet.Reading;
import org.fieldwave.upper.wiapa.packet.Route;

/** WIA-PA's parsers, for the fuzzer. Frames are in clear, so that damage reaches every layer. */
public final class WiaPaFuzzing {
    private static final Key JOIN_KEY = Key.parse("000102030405060708090a0b0c0d0e0f");
    /** Up to the link layer's control octet, from 101.1 to its head. */
    private static final String DATA = "619801415700650165";

    private WiaPaFuzzing() {}

    public static FuzzTarget frames() {
        SplittableRandom random = new SplittableRandom(1);
        AssociationRequest request = AssociationRequest.of(JOIN_KEY, 2, AssociationRequest.Role.FIELD, 64, random);
        AssociationResponse grant = AssociationResponse.grant(request, 2, 0x6501, JOIN_KEY, JOIN_KEY, random);
        List<byte[]> psdus = new ArrayList<>(List.of(
                psdu("23d8014157" + "0065ffff0200000000000000" + "01", octetsOf(request)),
                psdu("63dc014157" + "02000000000000000100000000000000" + "02", octetsOf(grant)),
                psdu("00900141570065358f8000" + "65400000000000010f1000000000000000", new byte[] {1, 2, 3, 4}),
                psdu(DATA + "24", new byte[20]),
                psdu(DATA + "21", new LinkCommand.AddSuperframe(new SuperframeEntry(1, 2, 64, true, 0)).toOctets())));
        Message.Publish publish = new Message.Publish(1, 1, Reading.at(70, 1.5).toBytes());
        Route route = new Route(1, 0, 0x6500, 0, 0);
        Stream.of(
                        new Message.Aggregate(List.of(new Message.Aggregate.Part(1, publish))),
                        new Message.AddRoute(route),
                        new Message.ReadResult(0, Attribute.ROUTE_TABLE.index(), Bytes.of(octetsOf(route))),
                        new Message.ObjectList(0x6501, List.of(new Message.ObjectList.Item(1, "pv", "kPa"))),
                        new Message.Join(2, 0x6501, request),
                        new Message.FirmwareBlock(0, Bytes.of(new byte[120])))
                .flatMap(message ->
                        Npdu.of(Priority.NORMAL, 0, 0x6501, 1, 70, new Apdu(0, 1, message)).split(107, 1).stream())
                .forEach(packet -> psdus.add(psdu(DATA + "20", packet.toOctets())));
        return FuzzTarget.analyser(() -> new WiaPaAnalyser(KeyRing.ofJoinKeys(List.of(JOIN_KEY)), true), psdus);
    }

    private static byte[] octetsOf(Record content) {
        return Records.write(content, new OctetWriter()).toByteArray();
    }

    /** The analyser does not look at the FCS. */
    private static byte[] psdu(String startHex, byte[] rest) {
        return new OctetWriter()
                .octets(HexFormat.of().parseHex(startHex))
                .octets(rest)
                .u16le(0)
                .toByteArray();
    }
}

package org.fieldwave.captures.packets;

/** The numbers by which pcap and pcapng say what a packet starts with. */
public final class LinkType {
    public static final int ETHERNET = 1;
    public static final int USER0 = 147;
    public static final int USER1 = 148;
    public static final int WPAN_WITH_FCS = 195;
    public static final int WPAN_NO_FCS = 230;
    public static final int WPAN_TAP = 283;

    private LinkType() {}

    /** Whether {@link WpanPacket} reads this link type. */
    public static boolean isWpan(int linkType) {
        return linkType == WPAN_WITH_FCS || linkType == WPAN_NO_FCS || linkType == WPAN_TAP;
    }

    /** For messages: {@code link type 1 (Ethernet)}. */
    public static String describe(int linkType) {
        String name =
                switch (linkType) {
                    case 0 -> "loopback";
                    case ETHERNET -> "Ethernet";
                    case 101, 228, 229 -> "raw IP";
                    case 105, 127 -> "802.11";
                    case 113, 276 -> "Linux cooked capture";
                    case 187, 201, 251, 256, 272 -> "Bluetooth";
                    case 189, 220, 249 -> "USB";
                    case 192 -> "PPI";
                    case 215 -> "802.15.4 with PHY header";
                    case 223 -> "WirelessHART with a vendor's header";
                    case USER0 -> "for private use; ours hold DLPDUs, read with --phy autbus alone";
                    case USER1 -> "for private use; ours hold code blocks, read with --phy autbus --blocks";
                    case WPAN_WITH_FCS -> "802.15.4 with FCS";
                    case WPAN_NO_FCS -> "802.15.4 without FCS";
                    case WPAN_TAP -> "802.15.4 TAP";
                    default -> linkType >= USER0 && linkType < USER0 + 16 ? "for private use" : "unknown";
                };
        return "link type " + linkType + " (" + name + ")";
    }
}

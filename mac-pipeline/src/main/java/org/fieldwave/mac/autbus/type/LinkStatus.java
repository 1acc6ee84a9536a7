package org.fieldwave.mac.autbus.type;

/** How a data link service ended: tables 59 (data), 80 (management) and 87 (clock). */
public enum LinkStatus implements Coded {
    DLS_SUCCESS(0x100),
    DLS_FAILED(0x101),
    DLS_ERR_CONNECT(0x102),
    DLS_ERR_PARA(0x103),
    DLS_ERR_DATA(0x104),
    DLS_ERR_CRC(0x105),
    DLS_DLDE_NO_EXIST(0x106),
    DLS_ERR_UNKNOWN(0x10F),
    DLMS_SUCCESS(0x200),
    DLMS_FAILED(0x201),
    DLMS_ERR_PARA(0x202),
    DLMS_ERR_DATA(0x203),
    DLMS_ERR_CRC(0x204),
    DLMS_DLME_NO_EXIST(0x205),
    DLMS_NO_RESOURCE(0x206),
    DLMS_CLASH_CONFIG(0x207),
    DLMS_NOT_SUPPORT(0x208),
    DLMS_ERR_UNKNOWN(0x20F),
    DLCSS_SUCCESS(0x400),
    DLCSS_FAILED(0x401),
    DLCSS_ERR_PARA(0x402),
    DLCSS_ERR_TIME(0x403),
    DLCSS_ERR_CRC(0x404),
    DLCSS_NO_CLOCK(0x405),
    DLCSS_NO_RESOURCE(0x406),
    DLCSS_CLASH_SYNC(0x407),
    DLCSS_NOT_SUPPORT(0x408),
    DLCSS_ERR_UNKNOWN(0x40F);

    private final int code;

    LinkStatus(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }

    public boolean isSuccess() {
        return (code & 0xFF) == 0;
    }
}

package org.fieldwave.upper.autbus.message;

import org.fieldwave.mac.autbus.type.Coded;
import org.fieldwave.mac.autbus.type.LinkStatus;

/** How an application service ended (table 98). */
public enum AppStatus implements Coded {
    SUCCESS(0),
    FAILED(1),
    ERR_NOTSUPPORT(2),
    ERR_NOTINITIALIZED(3),
    ERR_NOTEXIST(4),
    ERR_NOTREADY(5),
    ERR_INVALIDPARA(6),
    ERR_UNKNOWN(7),
    ERR_TIMEOUT(8);

    private final int code;

    AppStatus(int code) {
        this.code = code;
    }

    /** What a status of the data link layer means to an application. */
    public static AppStatus of(LinkStatus status) {
        return switch (status) {
            case DLS_SUCCESS, DLMS_SUCCESS, DLCSS_SUCCESS -> SUCCESS;
            case DLS_ERR_CONNECT, DLCSS_NO_CLOCK -> ERR_NOTREADY;
            case DLS_ERR_PARA, DLS_ERR_DATA, DLMS_ERR_PARA, DLMS_ERR_DATA, DLCSS_ERR_PARA -> ERR_INVALIDPARA;
            case DLS_DLDE_NO_EXIST, DLMS_DLME_NO_EXIST -> ERR_NOTEXIST;
            case DLMS_NOT_SUPPORT, DLCSS_NOT_SUPPORT -> ERR_NOTSUPPORT;
            default -> FAILED;
        };
    }

    @Override
    public int code() {
        return code;
    }
}

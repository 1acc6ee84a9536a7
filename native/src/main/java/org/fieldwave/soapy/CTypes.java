package org.fieldwave.soapy;

import java.lang.foreign.AddressLayout;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.StructLayout;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

/** The C types and structs of the API, under the names that jextract gives them. */
final class CTypes {
    static final ValueLayout.OfBoolean C_BOOL = ValueLayout.JAVA_BOOLEAN;
    static final ValueLayout.OfInt C_INT = ValueLayout.JAVA_INT;
    static final ValueLayout.OfLong C_LONG_LONG = ValueLayout.JAVA_LONG;
    static final ValueLayout.OfLong C_SIZE_T = ValueLayout.JAVA_LONG;
    static final ValueLayout.OfDouble C_DOUBLE = ValueLayout.JAVA_DOUBLE;
    static final AddressLayout C_POINTER = ValueLayout.ADDRESS;

    /** 32 bits on Windows, 64 elsewhere. */
    static final MemoryLayout C_LONG = canonical("long");

    static final StructLayout RANGE = MemoryLayout.structLayout(
                    C_DOUBLE.withName("minimum"), C_DOUBLE.withName("maximum"), C_DOUBLE.withName("step"))
            .withName("SoapySDRRange");

    static final StructLayout KWARGS = MemoryLayout.structLayout(
                    C_SIZE_T.withName("size"), C_POINTER.withName("keys"), C_POINTER.withName("vals"))
            .withName("SoapySDRKwargs");

    private CTypes() {}

    static long offset(StructLayout struct, String field) {
        return struct.byteOffset(MemoryLayout.PathElement.groupElement(field));
    }

    private static MemoryLayout canonical(String type) {
        return Objects.requireNonNull(Linker.nativeLinker().canonicalLayouts().get(type));
    }
}

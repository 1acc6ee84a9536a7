package org.fieldwave.upper.autbus.layer;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;

/** A device's blocks of service data, by DataID (9.1.3), and what the ProcessIDs of 9.2.2.1.2 do to them. */
public final class DataArea {
    static final List<Operation> OPERATIONS = List.of(
            Operation.UPDATE,
            Operation.RESET,
            Operation.CLEAR,
            Operation.READ,
            Operation.READ_AND_CLEAR,
            Operation.WRITE,
            Operation.CLEAR_AND_WRITE,
            Operation.QUERY,
            Operation.REQUEST);

    private static final class Block {
        private final byte[] standard;
        private final byte[] data;
        private final Consumer<byte[]> onChange;

        Block(byte[] standard, Consumer<byte[]> onChange) {
            this.standard = standard.clone();
            this.onChange = onChange;
            data = standard.clone();
        }
    }

    private final Map<Integer, Block> blocks = new HashMap<>();
    private final Map<Integer, Supplier<byte[]>> sources = new HashMap<>();

    /** Makes a block of this size and default content. The consumer is shown it whenever a client has changed it. */
    public void define(int dataId, byte[] standard, Consumer<byte[]> onChange) {
        blocks.put(dataId, new Block(standard, onChange));
    }

    /** Makes data that can only be read or pulled, and is sampled each time. */
    public void provide(int dataId, Supplier<byte[]> source) {
        sources.put(dataId, source);
    }

    /** The octets of all blocks. */
    int size() {
        return blocks.values().stream().mapToInt(block -> block.data.length).sum();
    }

    Result<byte[]> apply(Operation operation, int dataId, byte[] body) {
        boolean reads = operation == Operation.READ || operation == Operation.REQUEST;
        Supplier<byte[]> source = sources.get(dataId);
        Block block = blocks.get(dataId);
        if (source != null) {
            return reads ? Result.of(source.get()) : Result.failed(AppStatus.ERR_NOTSUPPORT);
        }
        if (block == null) {
            return Result.failed(AppStatus.ERR_NOTEXIST);
        }
        if (operation == Operation.QUERY) {
            // StateInfo, which is 0 for valid, and DataSize.
            return Result.of(new OctetWriter().u16be(0).u16be(block.data.length).toByteArray());
        }
        byte[] before = block.data.clone();
        if (!reads) {
            if (!change(operation, block, body)) {
                return Result.failed(AppStatus.ERR_INVALIDPARA);
            }
            block.onChange.accept(block.data.clone());
        }
        return Result.of(reads || operation == Operation.READ_AND_CLEAR ? before : new byte[0]);
    }

    private static boolean change(Operation operation, Block block, byte[] body) {
        byte[] data = block.data;
        boolean fits =
                switch (operation) {
                    case UPDATE -> body.length == 2 * data.length;
                    case WRITE, CLEAR_AND_WRITE -> body.length <= data.length;
                    default -> body.length == 0;
                };
        if (!fits) {
            return false;
        }
        switch (operation) {
            case UPDATE -> {
                for (int n = 0; n < data.length; n++) {
                    data[n] = (byte) (data[n] ^ ((data[n] ^ body[n]) & body[data.length + n]));
                }
            }
            case RESET -> System.arraycopy(block.standard, 0, data, 0, data.length);
            case WRITE -> System.arraycopy(body, 0, data, 0, body.length);
            default -> System.arraycopy(Arrays.copyOf(body, data.length), 0, data, 0, data.length);
        }
        return true;
    }
}

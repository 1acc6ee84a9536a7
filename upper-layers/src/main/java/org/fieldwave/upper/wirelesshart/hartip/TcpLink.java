package org.fieldwave.upper.wirelesshart.hartip;

import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;
import org.agrona.CloseHelper;

/** One TCP connection: it cuts the stream into messages, and queues what the client has not taken yet. */
final class TcpLink implements Sessions.Link {
    /** A client that falls this far behind is dropped. */
    private static final int OUTPUT_OCTETS = 256 * 1024;

    private final SelectionKey key;
    private final SocketChannel channel;
    private final long acceptedNs;
    private final ByteBuffer input = ByteBuffer.allocate(HartIpMessage.MAX_OCTETS);
    private final ByteBuffer output = ByteBuffer.allocate(OUTPUT_OCTETS);

    TcpLink(SocketChannel channel, Selector selector, long nowNs) throws IOException {
        this.channel = channel;
        acceptedNs = nowNs;
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        key = channel.register(selector, SelectionKey.OP_READ, this);
    }

    long acceptedNs() {
        return acceptedNs;
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    /** Hands over each whole message that has come. A length that cannot be ends the connection: nothing else frames it. */
    void read(Consumer<HartIpMessage> messages) {
        try {
            if (channel.read(input) < 0) {
                hangUp();
            }
        } catch (IOException resetByPeer) {
            hangUp();
        }
        input.flip();
        while (isOpen() && input.remaining() >= HartIpMessage.HEADER_OCTETS) {
            int length = HartIpMessage.lengthOf(input);
            if (length < HartIpMessage.HEADER_OCTETS || length > HartIpMessage.MAX_OCTETS) {
                hangUp();
            } else if (length <= input.remaining()) {
                byte[] octets = new byte[length];
                input.get(octets);
                HartIpMessage.parse(octets).ifPresent(messages);
            } else {
                break;
            }
        }
        input.compact();
    }

    @Override
    public void send(HartIpMessage message) {
        byte[] octets = message.toByteArray();
        if (octets.length > output.remaining()) {
            hangUp();
        } else {
            output.put(octets);
            flush();
        }
    }

    void flush() {
        if (!isOpen()) {
            return;
        }
        try {
            channel.write(output.flip());
            key.interestOps(SelectionKey.OP_READ | (output.hasRemaining() ? SelectionKey.OP_WRITE : 0));
        } catch (IOException resetByPeer) {
            hangUp();
        }
        output.compact();
    }

    @Override
    public void hangUp() {
        CloseHelper.quietClose(channel);
    }
}

package org.fieldwave.upper.wirelesshart.hartip;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.agrona.CloseHelper;
import org.fieldwave.dsp.InputException;
import org.fieldwave.upper.wirelesshart.host.HostInterface;
import org.jspecify.annotations.Nullable;

/** Serves a gateway to HART-IP clients on one port, by TCP and UDP, from a thread of its own. It has no security. */
public final class HartIpServer implements Closeable {
    private static final int TICK_MS = 100;
    private static final int ATTEMPTS_AT_A_FREE_PORT = 10;

    private final HartIpLimits limits;
    private final Selector selector;
    private final ServerSocketChannel tcp;
    private final DatagramChannel udp;
    private final Sessions sessions;
    private final List<TcpLink> connections = new ArrayList<>();
    private final Queue<Runnable> fromGateway = new ConcurrentLinkedQueue<>();
    /** One octet more than a message may have, so that a longer datagram shows. */
    private final ByteBuffer datagram = ByteBuffer.allocate(HartIpMessage.MAX_OCTETS + 1);

    private final Thread thread = Thread.ofPlatform().name("hart-ip").daemon().unstarted(this::serve);
    private volatile boolean closing;
    private volatile @Nullable IOException failure;

    private record UdpLink(DatagramChannel channel, SocketAddress client) implements Sessions.Link {
        @Override
        public void send(HartIpMessage message) {
            try {
                channel.send(ByteBuffer.wrap(message.toByteArray()), client);
            } catch (IOException unreachable) {
                // Like any lost datagram: the client asks again, or its session expires.
            }
        }

        @Override
        public void hangUp() {}
    }

    private HartIpServer(InetSocketAddress address, HostInterface gateway, Executor gatewayThread, HartIpLimits limits)
            throws IOException {
        this.limits = limits;
        sessions = new Sessions(gateway, gatewayThread, this::post, limits);
        selector = Selector.open();
        // In the address's own family, so that 127.0.0.1 is not shown as an IPv6 address.
        ProtocolFamily family = address.getAddress() instanceof Inet4Address
                ? StandardProtocolFamily.INET
                : StandardProtocolFamily.INET6;
        tcp = ServerSocketChannel.open(family);
        udp = DatagramChannel.open(family);
        try {
            tcp.bind(address).configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            udp.bind(tcp.getLocalAddress()).configureBlocking(false).register(selector, SelectionKey.OP_READ);
        } catch (IOException e) {
            CloseHelper.quietCloseAll(tcp, udp, selector);
            throw e;
        }
    }

    /**
     * Starts serving. Port 0 means any that is free.
     *
     * @param gatewayThread runs what must touch the gateway
     * @throws InputException if the address cannot be had
     */
    public static HartIpServer open(
            InetSocketAddress address, HostInterface gateway, Executor gatewayThread, HartIpLimits limits)
            throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                HartIpServer server = new HartIpServer(address, gateway, gatewayThread, limits);
                server.thread.start();
                return server;
            } catch (BindException e) {
                // A port that was free for TCP may be taken for UDP.
                if (address.getPort() != 0 || attempt == ATTEMPTS_AT_A_FREE_PORT) {
                    throw new InputException(
                            "cannot serve HART-IP on " + address.getHostString() + ":" + address.getPort() + ": "
                                    + e.getMessage() + "; choose another port or address",
                            e);
                }
            }
        }
    }

    public int port() {
        return tcp.socket().getLocalPort();
    }

    private void post(Runnable work) {
        if (!closing) {
            fromGateway.add(work);
            selector.wakeup();
        }
    }

    private void serve() {
        try (selector;
                tcp;
                udp) {
            while (!closing) {
                selector.select(TICK_MS);
                for (SelectionKey key : selector.selectedKeys()) {
                    handle(key);
                }
                selector.selectedKeys().clear();
                for (Runnable work = fromGateway.poll(); work != null; work = fromGateway.poll()) {
                    work.run();
                }
                expire(System.nanoTime());
            }
        } catch (IOException e) {
            failure = e;
        } finally {
            closing = true;
            connections.forEach(TcpLink::hangUp);
        }
    }

    private void handle(SelectionKey key) throws IOException {
        if (key.attachment() instanceof TcpLink link) {
            link.flush();
            link.read(message -> sessions.receive(link, message, System.nanoTime()));
        } else if (key.isAcceptable()) {
            accept();
        } else {
            receiveDatagram();
        }
    }

    /** Connections without a session are bounded too: beyond the limit, the oldest of them gives way. */
    private void accept() throws IOException {
        SocketChannel channel = tcp.accept();
        if (channel == null) {
            return;
        }
        try {
            connections.add(new TcpLink(channel, selector, System.nanoTime()));
        } catch (IOException resetByPeer) {
            channel.close();
        }
        List<TcpLink> waiting =
                connections.stream().filter(link -> !sessions.has(link)).toList();
        if (waiting.size() > 2 * limits.sessions()) {
            waiting.getFirst().hangUp();
        }
    }

    private void receiveDatagram() throws IOException {
        SocketAddress client = udp.receive(datagram.clear());
        if (client != null) {
            HartIpMessage.parse(Arrays.copyOf(datagram.array(), datagram.position()))
                    .ifPresent(message -> sessions.receive(new UdpLink(udp, client), message, System.nanoTime()));
        }
    }

    private void expire(long nowNs) {
        sessions.expire(nowNs);
        for (TcpLink link : connections) {
            if (!link.isOpen()
                    || (!sessions.has(link)
                            && nowNs - link.acceptedNs() > limits.openingTime().toNanos())) {
                sessions.end(link);
            }
        }
        connections.removeIf(link -> !link.isOpen());
    }

    /** Frees the port, and throws whatever stopped the server early. */
    @Override
    public void close() throws IOException {
        closing = true;
        selector.wakeup();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        IOException stopped = failure;
        if (stopped != null) {
            throw new IOException("the HART-IP server stopped: " + stopped.getMessage(), stopped);
        }
    }
}

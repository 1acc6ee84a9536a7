package org.fieldwave.upper.wirelesshart.hartip;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.mac.wire.OctetWriter;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.host.HostClient;
import org.fieldwave.upper.wirelesshart.host.HostInterface;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;

/** The HART-IP protocol, apart from its sockets. One thread owns it; the gateway runs on another. */
final class Sessions {
    private static final int VERSION_UNSUPPORTED = 14;
    private static final int NO_FREE_SESSION = 15;
    private static final int SESSION_EXISTS = 16;
    private static final int CHECK_OCTET_ERROR = ResponseCode.COMMUNICATION_ERROR | 0x08;
    private static final int PRIMARY_HOST = 1;
    private static final int MOST_OPEN_REQUESTS = 64;
    private static final byte[] EMPTY = {};

    /** The way to one client. Equal links are the same client. */
    interface Link {
        void send(HartIpMessage message);

        /** Ends the connection, if there is one, once what was sent has gone. */
        void hangUp();
    }

    private final class Session {
        private final Link link;
        private final HostClient client;
        private long idleNs;
        private long heardNs;
        private int publications;
        private int openRequests;

        Session(Link link) {
            this.link = link;
            client = new HostClient(frame -> serverThread.execute(() -> publish(frame)));
        }

        private void publish(TokenFrame frame) {
            send(new HartIpMessage(
                    HartIpMessage.PUBLISH, HartIpMessage.TOKEN_PASSING, 0, ++publications, frame.toByteArray()));
        }

        void send(HartIpMessage message) {
            if (sessions.get(link) == this) {
                link.send(message);
            }
        }
    }

    private final HostInterface gateway;
    private final Executor gatewayThread;
    private final Executor serverThread;
    private final HartIpLimits limits;
    private final Map<Link, Session> sessions = new HashMap<>();

    Sessions(HostInterface gateway, Executor gatewayThread, Executor serverThread, HartIpLimits limits) {
        this.gateway = gateway;
        this.gatewayThread = gatewayThread;
        this.serverThread = serverThread;
        this.limits = limits;
    }

    boolean has(Link link) {
        return sessions.containsKey(link);
    }

    /** Only requests are answered, so two servers can never keep each other talking. */
    void receive(Link link, HartIpMessage message, long nowNs) {
        Session session = sessions.get(link);
        if (message.type() != HartIpMessage.REQUEST) {
            return;
        }
        if (message.version() != HartIpMessage.VERSION) {
            link.send(refusal(message, VERSION_UNSUPPORTED));
        } else if (message.id() == HartIpMessage.OPEN_SESSION) {
            open(link, message, nowNs);
        } else if (session == null) {
            link.send(message.nak(ResponseCode.ACCESS_RESTRICTED));
        } else {
            session.heardNs = nowNs;
            serve(session, message);
        }
    }

    private void serve(Session session, HartIpMessage request) {
        switch (request.id()) {
            case HartIpMessage.KEEP_ALIVE -> session.send(request.response(ResponseCode.SUCCESS, EMPTY));
            case HartIpMessage.TOKEN_PASSING -> pass(session, request);
            case HartIpMessage.CLOSE_SESSION -> {
                session.send(request.response(ResponseCode.SUCCESS, EMPTY));
                end(session.link);
            }
            default -> session.send(request.nak(ResponseCode.NOT_IMPLEMENTED));
        }
    }

    /** Ends the sessions that have been silent for too long. */
    void expire(long nowNs) {
        sessions.values().stream()
                .filter(session -> nowNs - session.heardNs > session.idleNs)
                .toList()
                .forEach(session -> end(session.link));
    }

    void end(Link link) {
        Session session = sessions.remove(link);
        if (session != null) {
            gatewayThread.execute(() -> gateway.disconnect(session.client));
        }
        link.hangUp();
    }

    private void open(Link link, HartIpMessage request, long nowNs) {
        OctetReader in = OctetReader.of(request.body());
        int hostType = in.u8();
        long askedMs = in.bigEndian(4);
        if (!in.ok() || hostType > PRIMARY_HOST) {
            link.send(refusal(request, in.ok() ? ResponseCode.INVALID_SELECTION : ResponseCode.TOO_FEW_BYTES));
        } else if (has(link) || sessions.size() >= limits.sessions()) {
            link.send(refusal(request, has(link) ? SESSION_EXISTS : NO_FREE_SESSION));
        } else {
            long idleMs = Math.clamp(
                    askedMs,
                    limits.shortestIdleTime().toMillis(),
                    limits.longestIdleTime().toMillis());
            Session session = new Session(link);
            session.idleNs = TimeUnit.MILLISECONDS.toNanos(idleMs);
            session.heardNs = nowNs;
            sessions.put(link, session);
            byte[] body = new OctetWriter().u8(hostType).bigEndian(4, idleMs).toByteArray();
            link.send(request.response(idleMs == askedMs ? ResponseCode.SUCCESS : ResponseCode.NEAREST_VALUE, body));
        }
    }

    /** A refused opening keeps the form of a response to one. */
    private static HartIpMessage refusal(HartIpMessage request, int status) {
        return request.id() == HartIpMessage.OPEN_SESSION
                ? request.response(status, Arrays.copyOf(request.body(), 5))
                : request.nak(status);
    }

    private void pass(Session session, HartIpMessage request) {
        OctetReader in = OctetReader.of(request.body());
        Optional<TokenFrame> parsed =
                TokenFrame.read(in).filter(frame -> frame.kind() == TokenFrame.Kind.REQUEST && in.remaining() == 1);
        if (parsed.isEmpty()) {
            session.send(
                    request.nak(in.remaining() == 0 ? ResponseCode.TOO_FEW_BYTES : ResponseCode.INVALID_SELECTION));
            return;
        }
        TokenFrame frame = parsed.get();
        Consumer<TokenFrame> respond =
                response -> session.send(request.response(ResponseCode.SUCCESS, response.toByteArray()));
        if (!TokenFrame.checkHolds(request.body())) {
            respond.accept(frame.answer(0, frame.command().refuse(CHECK_OCTET_ERROR)));
        } else if (session.openRequests == MOST_OPEN_REQUESTS) {
            respond.accept(frame.answer(0, frame.command().refuse(ResponseCode.BUSY)));
        } else {
            session.openRequests++;
            gatewayThread.execute(() -> gateway.request(
                    session.client,
                    frame,
                    response -> serverThread.execute(() -> {
                        session.openRequests--;
                        respond.accept(response);
                    })));
        }
    }
}

package org.fieldwave.upper.wirelesshart.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.service.Condition;
import org.fieldwave.upper.wirelesshart.service.HartDevice;
import org.fieldwave.upper.wirelesshart.service.IoSystem;

/** An adapter's master on its loop (7.2.1, 7.3.2): it retries, and yields to another master of its own kind. */
final class WiredMaster {
    /** Four link quiet times, each a secondary master's 41 characters and a turnaround's 8. */
    private static final long DEFERRAL_NS = 4 * (41 + 8) * WiredLoop.CHARACTER_NS;

    private final Host host;
    private final WiredLoop loop;
    private final IoSystem settings;
    private final HartDevice adapter;
    private final Timer quiet;
    private final List<Runnable> deferred = new ArrayList<>();
    private boolean deferring;

    WiredMaster(Host host, WiredLoop loop, IoSystem settings, HartDevice adapter) {
        this.host = host;
        this.loop = loop;
        this.settings = settings;
        this.adapter = adapter;
        quiet = host.newTimer(this::resume);
    }

    void onOtherMaster(boolean primary) {
        if (primary == settings.isPrimaryMaster()) {
            deferring = true;
            adapter.set(Condition.DUPLICATE_MASTER, true);
            quiet.wakeAt(host.nowNs() + DEFERRAL_NS);
        }
    }

    /** The response is empty if none came whole, after that many retries. */
    void exchange(TokenFrame.Target target, Command request, int retries, Consumer<Optional<TokenFrame>> response) {
        if (deferring) {
            deferred.add(() -> exchange(target, request, retries, response));
            return;
        }
        settings.traffic().countRequest();
        loop.exchange(TokenFrame.request(target.from(settings.isPrimaryMaster()), request), heard -> {
            Optional<TokenFrame> good =
                    heard.filter(frame -> frame.command().responseCode() < ResponseCode.COMMUNICATION_ERROR);
            if (good.isPresent()) {
                settings.traffic().countResponse();
            }
            if (good.isEmpty() && retries > 0) {
                exchange(target, request, retries - 1, response);
            } else {
                response.accept(good);
            }
        });
    }

    private void resume() {
        deferring = false;
        adapter.set(Condition.DUPLICATE_MASTER, false);
        List<Runnable> waiting = List.copyOf(deferred);
        deferred.clear();
        waiting.forEach(Runnable::run);
    }
}

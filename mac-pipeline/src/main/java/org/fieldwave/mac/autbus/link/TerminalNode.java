package org.fieldwave.mac.autbus.link;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.fieldwave.dsp.autbus.BlockPlace;
import org.fieldwave.dsp.autbus.CodeBlock;
import org.fieldwave.dsp.autbus.TransmitMode;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.data.Retrier;
import org.fieldwave.mac.autbus.frame.ClockAction;
import org.fieldwave.mac.autbus.frame.Command;
import org.fieldwave.mac.autbus.frame.Dlpdu;
import org.fieldwave.mac.autbus.frame.DlpduType;
import org.fieldwave.mac.autbus.frame.DlpduWriter;
import org.fieldwave.mac.autbus.frame.Field;
import org.fieldwave.mac.autbus.frame.NodeId;
import org.fieldwave.mac.autbus.frame.NodeState;
import org.fieldwave.mac.autbus.frame.ServiceType;
import org.fieldwave.mac.autbus.manager.NodeReport;
import org.fieldwave.mac.autbus.plan.BusConfig;
import org.fieldwave.mac.autbus.plan.Channel;
import org.fieldwave.mac.autbus.plan.Directory;
import org.fieldwave.mac.autbus.table.ErrorCounters;
import org.fieldwave.mac.autbus.table.Limit;
import org.fieldwave.mac.autbus.table.LinkError;
import org.fieldwave.mac.autbus.type.Coded;
import org.fieldwave.mac.autbus.type.LinkStatus;
import org.fieldwave.mac.autbus.type.Outcome;
import org.fieldwave.mac.node.Host;
import org.jspecify.annotations.Nullable;

/**
 * A node that follows the management node (8.3.1.1 and 8.3.1.2). It finds the synchronization signal and the basic
 * configuration; waits to be given an id and a channel, or asks by random access; notifies the management node; and has
 * joined when that answers with the cable's delay and the time. Whenever the bus is lost, it starts again.
 */
public final class TerminalNode extends BusNode {

    private enum Phase {
        SEARCHING,
        WAITING,
        NOTIFYING,
        RUNNING,
        LEAVING,
        SILENT
    }

    private final BusSearch search = new BusSearch(this, this::configure);
    private final ClockService time = new ClockService(this);
    private final AccessRequests access;
    private Phase phase = Phase.SEARCHING;

    private Retrier.@Nullable Attempts notifying;
    private Runnable afterLeaving = () -> {};

    private long downlinkFrame;
    private boolean busRunning;
    private long reportedAlarms;

    public TerminalNode(Host host, BusPort port, NodeSetup setup) {
        super(host, port, setup);
        access = new AccessRequests(host.random(), () -> notification(NodeState.INITIALIZING));
    }

    /** Tells the management node that it is leaving (8.3.1.2.4), and then stays silent until it is restarted. */
    public void leave() {
        leave(this::fallSilent);
    }

    @Override
    public void restart() {
        forget(Phase.SEARCHING);
    }

    /** Has the delay to the management node measured again, and the time set (8.2.5.2). The result is in nanoseconds. */
    public void measureDelay(Consumer<Outcome<Long>> confirm) {
        if (phase == Phase.RUNNING) {
            time.measureDelay(confirm);
        } else {
            confirm.accept(Outcome.failed(LinkStatus.DLCSS_NO_CLOCK));
        }
    }

    @Override
    OptionalLong onSync(TransmitMode mode, double startNs, double clockPpm) {
        BusClock.Fit fit = phase == Phase.SILENT ? BusClock.Fit.FOREIGN : search.onSync(mode, startNs, clockPpm);
        if (fit == BusClock.Fit.STEPPED) {
            measureDelay(_ -> {});
        }
        return fit == BusClock.Fit.FOREIGN ? OptionalLong.empty() : OptionalLong.of(search.syncFrame());
    }

    @Override
    void onStrayBlock(CodeBlock block) {
        search.onBlock(block);
    }

    @Override
    boolean onControl(Channel channel, Dlpdu dlpdu, BlockPlace place) {
        Attachment on = bus();
        if (on == null || channel.id() != Channel.DOWNLINK) {
            return true;
        }
        downlinkFrame = ear.frameOf(place);
        if (!learn(on, dlpdu, downlinkFrame)) {
            return false;
        }
        switch (dlpdu.type()) {
            case BASIC_CONFIGURATION -> {
                busRunning = dlpdu.get(Field.ACCESS_STATUS) == NodeState.RUNNING.code();
                restartUnless(dlpdu.getLong(Field.FRAME_ID) == downlinkFrame
                        && BusConfig.read(dlpdu).equals(Optional.of(on.config())));
            }
            case ANNOUNCEMENT -> restartUnless(on.config().agreesWith(dlpdu));
            case ADDRESS_ASSIGNMENT -> onAddresses(on);
            case ACCESS_NOTIFICATION -> onPresence(on);
            case STATUS_QUERY -> onQuery(on, dlpdu);
            case CLOCK -> {
                return onClock(on, dlpdu);
            }
            default -> {}
        }
        return true;
    }

    @Override
    void beforeFrame(Attachment on, long frame) {
        long timeout = limits().get(Limit.HEARTBEAT_TIMEOUT_FRAMES);
        long silentFrames = frame - on.config().framesIn(port.leadNs()) - search.syncFrame();
        if (timeout > 0 && silentFrames > timeout) {
            count(LinkError.LOST_CONNECTION);
            log("lost the bus: the management node is off, or the cable is cut");
            forget(phase == Phase.LEAVING ? Phase.SILENT : Phase.SEARCHING);
        } else if (phase == Phase.WAITING && on.outbox.channel(ServiceType.ANY).isPresent()) {
            phase = Phase.NOTIFYING;
            on.sender.close(Channel.RANDOM_ACCESS);
            notifying = ask(notification(NodeState.RUNNING), () -> {
                if (phase == Phase.NOTIFYING) {
                    restart();
                }
            });
        } else if (phase == Phase.WAITING && busRunning && access.isDue(frame)) {
            requestAccess(frame);
        }
    }

    @Override
    void sendControl(byte[] dlpdu) {
        Attachment on = bus();
        if (on != null && !on.outbox.offerControl(dlpdu)) {
            count(LinkError.BUFFER_OVERFLOW);
        }
    }

    private void configure(BusConfig config, BusClock clock) {
        phase = Phase.WAITING;
        busRunning = false;
        access.begin(search.syncFrame());
        Attachment on = attach(config, clock);
        on.receiver.add(config.downlink(), 0);
        on.sender.open(config.randomAccess(), 0, access);
    }

    private void requestAccess(long frame) {
        if (access.requests() >= limits().attempts(Limit.ACCESS_REQUESTS)) {
            log("gave up random access after " + access.requests() + " requests (" + LinkStatus.DLMS_FAILED + ")");
            fallSilent();
            return;
        }
        access.request(frame + retrier().patienceFrames());
    }

    private void onAddresses(Attachment on) {
        Directory directory = on.view.directory();
        if (on.node() == NodeId.UNASSIGNED) {
            directory.nodeWith(setup().mac()).stream()
                    .filter(id -> id != NodeId.MANAGER)
                    .forEach(id -> on.becomeNode(id, downlinkFrame));
        } else {
            restartUnless(directory.macOf(on.node()) == setup().mac());
        }
    }

    private void onPresence(Attachment on) {
        if (on.view.directory().isOffline(on.node())) {
            if (phase == Phase.LEAVING) {
                finishLeaving();
            } else if (phase == Phase.RUNNING) {
                count(LinkError.LOST_CONNECTION);
                log("the management node has given this node up; joining again");
                restart();
            }
        }
    }

    private void onQuery(Attachment on, Dlpdu dlpdu) {
        if (phase != Phase.RUNNING || !on.view.directory().reaches(dlpdu.get(Field.DESTINATION), on.node())) {
            return;
        }
        switch (Coded.find(Command.class, dlpdu.get(Field.COMMAND)).orElse(Command.ANNOUNCEMENT)) {
            case STATUS_REQUEST -> report(on, Command.STATUS_RESPONSE);
            case DIAGNOSIS_REQUEST -> report(on, Command.DIAGNOSIS_RESPONSE);
            case HEARTBEAT -> {
                if (setup().errors().alarms() > reportedAlarms) {
                    reportedAlarms = setup().errors().alarms();
                    report(on, Command.ABNORMAL_HEARTBEAT);
                }
            }
            case LEAVE_AND_RESTART -> leave(this::restart);
            case LEAVE_AND_STAY_SILENT -> leave(this::fallSilent);
            default -> {}
        }
    }

    private boolean onClock(Attachment on, Dlpdu dlpdu) {
        if (!ClockService.setTime(on.clock, dlpdu, downlinkFrame)) {
            return false;
        }
        int action = dlpdu.get(Field.ACTION);
        boolean mine = on.view.directory().reaches(dlpdu.get(Field.DESTINATION), on.node());
        if (mine && action == ClockAction.REQUEST.code() && phase == Phase.RUNNING) {
            time.onRequest(dlpdu);
        } else if (mine
                && action == ClockAction.CONFIRMATION.code()
                && (phase == Phase.NOTIFYING || phase == Phase.RUNNING)) {
            time.onConfirmation(on.clock, dlpdu);
            if (phase == Phase.NOTIFYING) {
                Objects.requireNonNull(notifying).finish();
                phase = Phase.RUNNING;
                on.view.directory().learnState(on.node(), false);
                join(on);
            }
        }
        return true;
    }

    private void leave(Runnable then) {
        if (phase == Phase.RUNNING) {
            phase = Phase.LEAVING;
            part();
            afterLeaving = then;
            ask(notification(NodeState.OFFLINE), this::finishLeaving);
        } else if (phase != Phase.LEAVING) {
            then.run();
        }
    }

    private void finishLeaving() {
        if (phase == Phase.LEAVING) {
            afterLeaving.run();
        }
    }

    private void fallSilent() {
        forget(Phase.SILENT);
    }

    private void restartUnless(boolean consistent) {
        if (!consistent) {
            log("the bus has been configured anew; joining again");
            forget(phase == Phase.LEAVING ? Phase.SILENT : Phase.SEARCHING);
        }
    }

    private void forget(Phase next) {
        phase = next;
        search.restart();
        detach();
    }

    private void report(Attachment on, Command command) {
        ErrorCounters errors = setup().errors();
        NodeReport report = new NodeReport(
                NodeState.RUNNING.code(), on.outbox.channels().size(), errors.alarms(), errors.latestCode());
        sendControl(report.toDlpdu(on.node(), command));
    }

    private byte[] notification(NodeState state) {
        return DlpduWriter.of(DlpduType.ACCESS_NOTIFICATION, NodeId.MANAGER, nodeId())
                .set(Field.MAC, setup().mac())
                .set(Field.NODE_STATE, state)
                .build();
    }
}

package org.fieldwave.upper.wirelesshart.device;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fieldwave.mac.node.Host;
import org.fieldwave.upper.wirelesshart.command.Command;
import org.fieldwave.upper.wirelesshart.command.CommandType;
import org.fieldwave.upper.wirelesshart.command.Field;
import org.fieldwave.upper.wirelesshart.command.ResponseCode;
import org.fieldwave.upper.wirelesshart.command.Values;
import org.fieldwave.upper.wirelesshart.packet.TokenFrame;
import org.fieldwave.upper.wirelesshart.port.DeviceNetwork;
import org.fieldwave.upper.wirelesshart.service.CommandTable;
import org.fieldwave.upper.wirelesshart.service.Condition;
import org.fieldwave.upper.wirelesshart.service.DeviceClock;
import org.fieldwave.upper.wirelesshart.service.HartDevice;
import org.fieldwave.upper.wirelesshart.service.IoSystem;
import org.fieldwave.upper.wirelesshart.service.Nameplate;
import org.fieldwave.upper.wirelesshart.service.Peer;
import org.fieldwave.upper.wirelesshart.service.Traffic;

/** An adapter (clause 7): a field device that finds the wired devices on its loop, tunnels to them and publishes for them. */
public final class Adapter {
    /** At polling addresses from 0. */
    public static final int MOST_SUB_DEVICES = 16;

    /** A sub-device's response or a delayed response is due in one second (7.3.1). */
    private static final Duration PATIENCE = Duration.ofMillis(950);

    private static final long SCAN_NS = Duration.ofMinutes(10).toNanos();
    /** In commands 101 and 102, marks the number of an event rather than of a burst message. */
    private static final int EVENT = 0x80;

    private final Host host;
    private final DeviceNetwork network;
    private final Instrument instrument;
    private final FieldDevice fieldDevice;
    private final HartDevice device;
    private final IoSystem ioSystem;
    private final WiredMaster master;
    private final NavigableMap<Integer, Wired> byPollingAddress = new TreeMap<>();

    private Adapter(Host host, DeviceNetwork network, Instrument instrument, WiredLoop loop) {
        this.host = host;
        this.network = network;
        this.instrument = instrument;
        fieldDevice = new FieldDevice(host, network, instrument, this::source);
        device = fieldDevice.device();
        ioSystem = new IoSystem(
                device,
                1,
                () -> byPollingAddress.values().stream()
                        .map(wired -> wired.listed)
                        .toList());
        master = new WiredMaster(host, loop, ioSystem, device);
        loop.attach(fieldDevice.maintenancePort(), master::onOtherMaster);
        CommandTable table = device.commands();
        table.slow(CommandType.SEND_TO_SUB_DEVICE, delayed(this::tunnel));
        table.slow(CommandType.POLL_SUB_DEVICE, delayed(this::poll));
        table.slow(CommandType.FIND_BY_TAG, delayed(this::find));
        table.slow(CommandType.FIND_BY_LONG_TAG, delayed(this::find));
        table.on(
                CommandType.READ_BURST_SOURCE,
                (request, fields) -> mapped(fields)
                        .map(settings -> request.reply(fields.set(Field.SUB_DEVICE, settings.get(Field.SUB_DEVICE))))
                        .orElseGet(() -> request.refuse(ResponseCode.INVALID_SELECTION)));
        table.write(CommandType.WRITE_BURST_SOURCE, this::map);
    }

    /** Powers the adapter up: it scans its loop and looks for its network. */
    public static FieldDevice start(Host host, DeviceNetwork network, Instrument instrument, WiredLoop loop) {
        Adapter adapter = new Adapter(host, network, instrument, loop);
        adapter.scanFrom(0);
        network.start(adapter.fieldDevice);
        return adapter.fieldDevice;
    }

    private CommandTable.SlowHandler delayed(CommandTable.SlowHandler work) {
        return (request, fields, response) ->
                device.delayed().answer(0, request, PATIENCE, result -> work.answer(request, fields, result), response);
    }

    private Optional<Source> source(int index) {
        return byPollingAddress.values().stream()
                .skip(index - 1L)
                .<Source>map(wired -> wired)
                .findFirst();
    }

    private Optional<Values> mapped(Values fields) {
        int number = fields.get(Field.BURST_MESSAGE);
        List<Values> messages = number >= EVENT ? instrument.events() : instrument.bursts();
        return messages.stream().skip(number % EVENT).findFirst();
    }

    private int map(Values fields) {
        Optional<Values> settings = mapped(fields);
        if (settings.isEmpty() || fields.get(Field.SUB_DEVICE) > byPollingAddress.size()) {
            return ResponseCode.INVALID_SELECTION;
        }
        settings.get().set(Field.SUB_DEVICE, fields.get(Field.SUB_DEVICE));
        return ResponseCode.SUCCESS;
    }

    private void scanFrom(int pollingAddress) {
        if (pollingAddress < MOST_SUB_DEVICES) {
            identify(pollingAddress, () -> scanFrom(pollingAddress + 1));
        } else {
            host.newTimer(() -> scanFrom(0)).wakeAt(host.nowNs() + SCAN_NS);
        }
    }

    /** Finds who is at a polling address now, and sets that device's clock (7.1). */
    private void identify(int pollingAddress, Runnable next) {
        int retries = byPollingAddress.containsKey(pollingAddress) ? ioSystem.retries() : 0;
        master.exchange(
                TokenFrame.Target.ofPollingAddress(pollingAddress),
                CommandType.READ_UNIQUE_ID.request(),
                retries,
                heard -> {
                    Optional<Values> identity =
                            heard.flatMap(frame -> frame.command().values());
                    if (identity.isEmpty()) {
                        noteListChange(byPollingAddress.remove(pollingAddress) != null);
                        next.run();
                        return;
                    }
                    Wired known = byPollingAddress.get(pollingAddress);
                    boolean same = known != null && known.target.isDevice(Nameplate.uniqueIdOf(identity.get()));
                    Wired wired = known != null && same ? known : new Wired(pollingAddress, identity.get());
                    wired.listed.labels().setAll(identity.get());
                    wired.readLongTag(() -> {
                        byPollingAddress.put(pollingAddress, wired);
                        noteListChange(!same);
                        network.utc().ifPresent(wired::setClock);
                        next.run();
                    });
                });
    }

    private void noteListChange(boolean changed) {
        if (changed) {
            device.set(Condition.SUB_DEVICE_LIST_CHANGED, true);
            device.nameplate().noteChange();
        }
    }

    private void poll(Command request, Values fields, Consumer<Command> response) {
        if (!ioSystem.hasChannel(fields) || fields.get(Field.POLLING_ADDRESS) >= MOST_SUB_DEVICES) {
            response.accept(request.refuse(ResponseCode.INVALID_SELECTION));
        } else {
            identify(
                    fields.get(Field.POLLING_ADDRESS),
                    () -> response.accept(device.commands().answerAtOnce(request)));
        }
    }

    /** A search by tag that is not for the adapter goes on to its sub-devices (7.1). */
    private void find(Command request, Values fields, Consumer<Command> response) {
        Command own = device.commands().answerAtOnce(request);
        if (own.succeeded()) {
            response.accept(own);
        } else {
            master.exchange(
                    TokenFrame.Target.ofUniqueId(0),
                    request,
                    0,
                    heard -> response.accept(heard.map(TokenFrame::command).orElse(own)));
        }
    }

    private void tunnel(Command request, Values fields, Consumer<Command> response) {
        Optional<TokenFrame> frame = IoSystem.unwrap(request).filter(_ -> ioSystem.hasChannel(fields));
        Optional<Wired> wired = frame.flatMap(inner -> byPollingAddress.values().stream()
                .filter(each -> each.isAt(inner.target()))
                .findFirst());
        if (frame.isEmpty() || wired.isEmpty()) {
            response.accept(
                    request.refuse(frame.isEmpty() ? ResponseCode.INVALID_SELECTION : IoSystem.NO_SUCH_SUB_DEVICE));
            return;
        }
        wired.get()
                .read(
                        frame.get().command(),
                        0,
                        result -> response.accept(
                                result.responseCode() == ResponseCode.DELAY_DEAD
                                        ? request.refuse(ResponseCode.DELAY_DEAD)
                                        : IoSystem.wrap(frame.get().answer(wired.get().status, result))));
    }

    /** A sub-device that was found. */
    private final class Wired implements Source {
        private final TokenFrame.Target target;
        private final IoSystem.SubDevice listed;
        private int status;

        Wired(int pollingAddress, Values identity) {
            target = TokenFrame.Target.ofUniqueId(Nameplate.uniqueIdOf(identity));
            listed = new IoSystem.SubDevice(0, pollingAddress, identity, new Traffic());
        }

        boolean isAt(TokenFrame.Target other) {
            return other.device() == (other.isLong() ? target.device() : listed.pollingAddress());
        }

        /** A HART 5 device has none, and its message stands in (7.3.2). */
        void readLongTag(Runnable next) {
            boolean hasLongTag = listed.labels().get(Field.HART_REVISION) > 5;
            read((hasLongTag ? CommandType.READ_LONG_TAG : CommandType.READ_MESSAGE).request(), 0, response -> {
                String tag = response.values()
                        .map(fields -> fields.get(hasLongTag ? Field.LONG_TAG : Field.MESSAGE))
                        .orElse("");
                listed.labels().set(Field.LONG_TAG, tag);
                next.run();
            });
        }

        void setClock(Instant now) {
            if (listed.labels().get(Field.HART_REVISION) >= 7) {
                Values fields =
                        DeviceClock.fieldsOf(now).set(Field.SET_CLOCK, 1).set(Field.PADDING, 0);
                read(CommandType.SET_CLOCK_TIME.request(fields), 0, _ -> {});
            }
        }

        @Override
        public void read(Command request, long periodNs, Consumer<Command> response) {
            Peer once = (command, result) -> {
                listed.traffic().countRequest();
                master.exchange(target, command, ioSystem.retries(), heard -> {
                    heard.ifPresent(frame -> {
                        listed.traffic().countResponse();
                        status = frame.deviceStatus();
                    });
                    result.accept(
                            heard.map(TokenFrame::command).orElseGet(() -> command.refuse(ResponseCode.DELAY_DEAD)));
                });
            };
            once.persistent(host).ask(request, response);
        }

        @Override
        public boolean publishes(int commandNumber) {
            return device.commands().isQuery(commandNumber) || CommandType.of(commandNumber) == CommandType.UNKNOWN;
        }

        @Override
        public int deviceStatus() {
            return status;
        }

        @Override
        public int changeCounter() {
            return listed.labels().find(Field.CHANGE_COUNTER).orElse(0);
        }

        @Override
        public Command forGateway(Command response) {
            return IoSystem.wrap(new TokenFrame(TokenFrame.Kind.BURST, target.bursting(), status, response));
        }
    }
}

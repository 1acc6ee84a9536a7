package org.fieldwave.upper.autbus.layer;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.fieldwave.mac.autbus.clock.BusClock;
import org.fieldwave.mac.autbus.link.BusNode;
import org.fieldwave.mac.autbus.link.ManagementNode;
import org.fieldwave.mac.autbus.link.TerminalNode;
import org.fieldwave.mac.autbus.table.ManagementTable;
import org.fieldwave.mac.autbus.type.DataType;
import org.fieldwave.mac.wire.OctetReader;
import org.fieldwave.upper.autbus.message.AppStatus;
import org.fieldwave.upper.autbus.message.NetworkId;
import org.fieldwave.upper.autbus.message.Operation;
import org.fieldwave.upper.autbus.message.Result;

/** The time element (9.2.2.3), and the time management table (table 16). */
public final class TimeService {
    private static final DataType<BusClock.Quality> QUALITY = DataType.struct(
            in -> new BusClock.Quality(
                    DataType.TIMEV.read(in), DataType.UINT64.read(in), readPs(in), readPs(in), readPs(in)),
            (out, quality) -> {
                DataType.TIMEV.write(out, quality.lastSetNs());
                DataType.UINT64.write(out, quality.signals());
                for (double ns : List.of(quality.lastNs(), quality.meanNs(), quality.rmsNs())) {
                    out.bigEndian(Integer.BYTES, Math.round(ns * 1000));
                }
            });

    private static final LocalDateTime FIRST_DATE = LocalDateTime.of(1984, 1, 1, 0, 0);
    private static final int LAST_YEAR = 2050;

    private final BusNode link;
    private final Messenger messenger;

    TimeService(BusNode link, Messenger messenger) {
        this.link = link;
        this.messenger = messenger;
        messenger.serve(
                Operation.TIME_QUERY,
                _ -> link.clockQuality()
                        .map(quality -> Result.of(QUALITY.encode(quality)))
                        .orElse(Result.failed(AppStatus.ERR_NOTREADY)));
        ManagementTable table = link.table();
        table.showNumber(0x2000, DataType.UINT8, () -> 0b111);
        table.showNumber(0x2001, DataType.TIMEV, link::timeNs);
        table.showIfPresent(0x2002, DataType.DATE2000, this::date);
        table.showIfPresent(0x2003, DataType.TIMEOFDAY, this::date);
        table.showIfPresent(
                0x2004,
                DataType.TIMEDIFFER,
                () -> link.clockQuality()
                        .map(quality -> Duration.ofNanos(
                                Math.clamp(link.timeNs() - quality.lastSetNs(), 0, TimeUnit.DAYS.toNanos(0xFFFF)))));
        table.showNumber(0x2005, DataType.UINT8, () -> 1);
        table.showNumber(0x2006, DataType.UINT8, () -> 0);
        table.showNumber(0x2007, DataType.UINT8, () -> link instanceof ManagementNode ? 0 : 1);
        table.show(0x2008, DataType.array(DataType.UINT8, 0), List::of);
    }

    /** The management node measures all delays and publishes its time; a terminal node asks to be set again. */
    public void synchronize(Consumer<AppStatus> confirm) {
        switch (link) {
            case TerminalNode terminal ->
                terminal.measureDelay(outcome -> confirm.accept(AppStatus.of(outcome.status())));
            case ManagementNode management -> {
                management.manager().ifPresent(manager -> {
                    manager.measureDelays();
                    manager.synchronize();
                });
                confirm.accept(link.isJoined() ? AppStatus.SUCCESS : AppStatus.ERR_NOTREADY);
            }
        }
    }

    /** Asks a device how well it follows the bus's clock. */
    public void query(NetworkId device, Consumer<Result<BusClock.Quality>> confirm) {
        messenger.manage(
                device, Operation.TIME_QUERY, 0, new byte[0], result -> confirm.accept(result.read(QUALITY::decode)));
    }

    /** Empty for a time that the two date types cannot both hold. */
    private Optional<LocalDateTime> date() {
        return Optional.of(LocalDateTime.ofInstant(Instant.EPOCH.plusNanos(link.timeNs()), ZoneOffset.UTC))
                .filter(date -> !date.isBefore(FIRST_DATE) && date.getYear() <= LAST_YEAR);
    }

    /** Deviations travel as signed picoseconds. */
    private static double readPs(OctetReader in) {
        return (int) in.bigEndian(Integer.BYTES) / 1000.0;
    }
}

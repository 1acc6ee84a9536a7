package org.fieldwave.cli.profile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fieldwave.captures.Input;
import org.fieldwave.captures.io.Output;
import org.fieldwave.cli.options.FileGuard;
import org.fieldwave.cli.radio.RadioOptions;
import org.fieldwave.cli.terminal.ExitStatus;
import org.fieldwave.cli.terminal.ProgressBar;
import org.fieldwave.cli.terminal.Terminal;
import org.fieldwave.cli.view.ReportOption;
import org.fieldwave.dsp.InputException;
import org.fieldwave.dsp.SampleSource;
import org.fieldwave.perf.profile.Profile;
import org.fieldwave.perf.profile.ProfileJson;
import org.fieldwave.perf.profile.Profiler;
import org.fieldwave.perf.profile.Workload;
import org.fieldwave.sdr.Radio;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fieldwave profile}. */
@Command(
        name = "profile",
        description = "Show where the time goes in a receive or transmit chain.",
        footer = {
            "",
            "Without FILE or --device, it makes its own signal. It never transmits. Examples:",
            "  fieldwave profile --rate 100M --save before.json",
            "  fieldwave profile --rate 100M --compare before.json",
            "  fieldwave profile --phy autbus --direction transmit"
        })
public final class ProfileCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "A recording to receive.")
    private @Nullable Path file;

    @Mixin
    private WorkloadOptions workloads = new WorkloadOptions();

    @Mixin
    private RadioOptions radioOptions;

    @Option(names = "--json", description = "One JSON object instead of the table.")
    private boolean json;

    @Option(names = "--save", paramLabel = "FILE", description = "Also write that JSON to a file.")
    private @Nullable Path save;

    @Option(names = "--compare", paramLabel = "FILE", description = "Show each stage beside a saved run.")
    private @Nullable Path compare;

    @Option(
            names = "--jfr",
            paramLabel = "FILE",
            description = "Write a Flight Recorder file, with an event for each stage and block.")
    private @Nullable Path jfr;

    @Mixin
    private ReportOption report = new ReportOption();

    public ProfileCommand(Terminal terminal) {
        this.terminal = terminal;
        radioOptions = new RadioOptions(terminal);
    }

    @Override
    public Integer call() throws IOException {
        Optional<Profile> saved = Optional.ofNullable(compare).map(ProfileJson::read);
        Profile profile;
        try {
            profile = measure();
        } catch (InputException e) {
            if (!terminal.interrupt().isRequested()) {
                throw e;
            }
            terminal.error("interrupted before anything was measured");
            return ExitStatus.INTERRUPTED;
        }
        if (save != null) {
            Output.writeLine(save, ProfileJson.write(profile));
        }
        report.write(profile.workload(), "profile", ProfileJson.write(profile));
        ProfileTable table = new ProfileTable(profile, saved);
        if (json) {
            terminal.out().println(ProfileJson.write(profile));
        }
        if (!json || saved.isPresent()) {
            table.print(json ? terminal.err() : terminal.out());
        }
        saved.filter(old -> !old.workload().equals(profile.workload()) || old.rateHz() != profile.rateHz())
                .ifPresent(old -> terminal.warn("the saved run is of another workload or rate: " + old.workload()));
        workloads.received().ifPresent(terminal::note);
        return ExitStatus.DONE;
    }

    private Profile measure() throws IOException {
        FileGuard guard = new FileGuard();
        Optional.ofNullable(compare).ifPresent(guard::reads);
        if (file != null && radioOptions.isChosen()) {
            throw new InputException("give a FILE or a --device, not both");
        }
        if (file != null) {
            try (Input input = Input.open(file, workloads.overrides(), terminal::warn)) {
                input.files().forEach(guard::reads);
                return run(workloads.of(input), guard);
            }
        }
        if (radioOptions.isChosen()) {
            workloads.requireReceiving();
            try (Radio radio = radioOptions.open()) {
                return run(workloads.of(radio, radioOptions), guard);
            }
        }
        return run(workloads.madeUp(), guard);
    }

    private Profile run(Workload workload, FileGuard guard) throws IOException {
        try (SampleSource _ = workload.source();
                ProgressBar _ = ProgressBar.start(terminal, () -> Double.NaN, () -> "warming up, then measuring")) {
            Optional.ofNullable(save).ifPresent(path -> guard.writes("--save", path));
            Optional.ofNullable(jfr).ifPresent(path -> guard.writes("--jfr", path));
            report.declareFiles(guard);
            Profiler profiler = new Profiler(workload);
            terminal.interrupt().onRequest(profiler::stop);
            return jfr == null ? profiler.run() : profiler.runRecording(jfr);
        }
    }
}

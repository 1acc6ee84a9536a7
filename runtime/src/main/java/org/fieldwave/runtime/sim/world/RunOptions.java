package org.fieldwave.runtime.sim.world;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fieldwave.dsp.FrameHandler;
import org.fieldwave.dsp.InputException;
import org.fieldwave.upper.wirelesshart.device.Instrument;

/** How to run a scenario. What is left unset is as the scenario says. */
public final class RunOptions {
    /** What passes between the nodes. */
    public enum Medium {
        /** Whole frames, lost by a model of the receiver. */
        FRAME,
        /** Samples, through the real modem. */
        IQ
    }

    private OptionalLong seed = OptionalLong.empty();
    private Optional<Duration> duration = Optional.empty();
    private Medium medium = Medium.FRAME;
    private OptionalDouble loss = OptionalDouble.empty();
    private boolean realtime;
    private OptionalInt hartIpPort = OptionalInt.empty();
    private InetAddress hartIpAddress = InetAddress.getLoopbackAddress();
    private final Map<String, Consumer<Instrument>> instruments = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private Optional<Path> packetFile = Optional.empty();
    private Optional<Path> sampleFile = Optional.empty();
    private Optional<Path> stateFolder = Optional.empty();
    private OptionalDouble rateHz = OptionalDouble.empty();
    private OptionalDouble centerHz = OptionalDouble.empty();
    private Optional<LiveSetup> live = Optional.empty();
    private FrameHandler frames = _ -> {};
    private Consumer<String> notes = _ -> {};

    public RunOptions seed(long seed) {
        this.seed = OptionalLong.of(seed);
        return this;
    }

    public OptionalLong seed() {
        return seed;
    }

    public RunOptions duration(Duration duration) {
        this.duration = Optional.of(duration);
        return this;
    }

    public Optional<Duration> duration() {
        return duration;
    }

    public RunOptions medium(Medium medium) {
        this.medium = medium;
        return this;
    }

    public Medium medium() {
        return medium;
    }

    /** The chance that a frame is lost on a link, on top of what the medium does to it. */
    public RunOptions loss(double chance) {
        if (!(chance >= 0 && chance <= 1)) {
            throw new InputException("a loss of " + chance + " is not a chance; give 0 to 1, such as 0.1 for 10 %");
        }
        loss = OptionalDouble.of(chance);
        return this;
    }

    public OptionalDouble loss() {
        return loss;
    }

    /** Whether to keep pace with the wall clock. */
    public RunOptions realtime(boolean realtime) {
        this.realtime = realtime;
        return this;
    }

    public boolean realtime() {
        return realtime;
    }

    /** Has a WirelessHART gateway serve HART-IP on this port. */
    public RunOptions hartIpPort(int port) {
        if (port < 0 || port > 0xFFFF) {
            throw new InputException(port + " is not a port; give 1 to 65535, or 0 for any free one");
        }
        hartIpPort = OptionalInt.of(port);
        return this;
    }

    public OptionalInt hartIpPort() {
        return hartIpPort;
    }

    /** Serves HART-IP on this address of the machine rather than on loopback. HART-IP has no security. */
    public RunOptions hartIpAddress(InetAddress address) {
        hartIpAddress = address;
        return this;
    }

    public InetAddress hartIpAddress() {
        return hartIpAddress;
    }

    /** Gives the WirelessHART field device of this name the caller's own variables, in place of simulated ones. */
    public RunOptions instrument(String node, Consumer<Instrument> setUp) {
        instruments.put(node, setUp);
        return this;
    }

    public Map<String, Consumer<Instrument>> instruments() {
        return Collections.unmodifiableMap(instruments);
    }

    /** Writes every frame that is sent to this pcapng file. */
    public RunOptions packetFile(Path file) {
        packetFile = Optional.of(file);
        return this;
    }

    public Optional<Path> packetFile() {
        return packetFile;
    }

    /** Writes the medium's samples to this recording. */
    public RunOptions sampleFile(Path file) {
        sampleFile = Optional.of(file);
        return this;
    }

    public Optional<Path> sampleFile() {
        return sampleFile;
    }

    /** The sample rate of the recording, or of the radio. */
    public RunOptions rateHz(double hz) {
        rateHz = OptionalDouble.of(hz);
        return this;
    }

    public OptionalDouble rateHz() {
        return rateHz;
    }

    /** The centre of the recording, or of the radio. */
    public RunOptions centerHz(double hz) {
        centerHz = OptionalDouble.of(hz);
        return this;
    }

    public OptionalDouble centerHz() {
        return centerHz;
    }

    /** Runs some of the nodes on a radio, instead of all of them in a simulated medium. */
    public RunOptions live(LiveSetup setup) {
        live = Optional.of(setup);
        return realtime(true);
    }

    public Optional<LiveSetup> live() {
        return live;
    }

    /** Keeps what nodes must remember through a loss of power in this folder, rather than in memory. */
    public RunOptions stateFolder(Path folder) {
        stateFolder = Optional.of(folder);
        return this;
    }

    public Optional<Path> stateFolder() {
        return stateFolder;
    }

    /** Shows the handler every frame that is sent, stamped with true time. */
    public RunOptions frames(FrameHandler handler) {
        frames = handler;
        return this;
    }

    public FrameHandler frames() {
        return frames;
    }

    /** Takes the lines that a user should see, such as a refused load. */
    public RunOptions notes(Consumer<String> listener) {
        notes = listener;
        return this;
    }

    public Consumer<String> notes() {
        return notes;
    }
}

package org.fieldwave.runtime.sim.world;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.fieldwave.mac.node.Host;
import org.fieldwave.mac.node.Timer;

/**
 * A node of the scenario: a name, a place, a clock and a power switch. Its protocol gives it a {@link #onPowerUp boot
 * action} that builds the node afresh each time; what must outlive a failure is kept outside that action.
 */
public final class Station implements Host {
    private final int index;
    private final String name;
    private final String role;
    private final Settings settings;
    private final Optional<Position> position;
    private final Crystal crystal;
    private final EventLoop loop;
    private RandomGenerator random;
    private final List<Runnable> bootActions = new ArrayList<>();
    private final List<Runnable> shutdownActions = new ArrayList<>();
    private boolean on;
    private int life;

    Station(int index, Placement placement, Crystal crystal, EventLoop loop, RandomGenerator random) {
        this.index = index;
        name = placement.name();
        role = placement.role();
        settings = placement.settings();
        position = placement.position();
        this.crystal = crystal;
        this.loop = loop;
        this.random = random;
    }

    /** Its place in the scenario, from 0. Addresses can be made of it. */
    public int index() {
        return index;
    }

    public String name() {
        return name;
    }

    public String role() {
        return role;
    }

    /** Its {@code [[node]]} table. Read it while building, not at power-up, so that errors come before the run. */
    public Settings settings() {
        return settings;
    }

    public Optional<Position> position() {
        return position;
    }

    public Crystal crystal() {
        return crystal;
    }

    public boolean isOn() {
        return on;
    }

    /** Runs the action each time that power comes on. */
    public void onPowerUp(Runnable action) {
        bootActions.add(action);
    }

    /** Runs the action once, when power is next lost. */
    public void onPowerLoss(Runnable action) {
        shutdownActions.add(action);
    }

    @Override
    public long nowNs() {
        return crystal.localNs(loop.nowNs());
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public Timer newTimer(Runnable action) {
        int born = life;
        EventLoop.Event event = loop.newEvent(() -> {
            if (life == born) {
                action.run();
            }
        });
        return new Timer() {
            @Override
            public void wakeAt(long localNs) {
                event.setAt(crystal.trueNs(localNs));
            }

            @Override
            public void cancel() {
                event.cancel();
            }
        };
    }

    /** Gives it other random numbers than it had in earlier runs of the same seed. */
    void reseed(long earlierRuns) {
        random = new SplittableRandom(random.nextLong() + earlierRuns);
    }

    void powerUp() {
        if (!on) {
            on = true;
            bootActions.forEach(Runnable::run);
        }
    }

    void powerDown() {
        on = false;
        life++;
        shutdownActions.forEach(Runnable::run);
        shutdownActions.clear();
    }
}

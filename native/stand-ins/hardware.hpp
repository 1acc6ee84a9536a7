// The parts of the timed stand-in that both of its streams use.
#pragma once

#include <deque>
#include <mutex>
#include <random>

#include "medium.hpp"
#include "options.hpp"

// The radio itself, which outlives being closed and opened again, as its faults must.
struct Hardware {
    const int64_t poweredNs = steadyNs();
    std::atomic<double> startedS{NAN};
    bool overflowed = false, dropped = false;
    std::atomic<bool> stalled{false}, cured{false};
};

// One opening of the radio.
struct Session {
    const Options options;
    Hardware &hardware;
    Medium medium{options.medium, hardware.poweredNs, options.speed};
    const uint64_t self = medium.newSender();
    const double openedS = medium.nowS();
    std::atomic<double> clockZeroS{openedS};

    // NaN, which compares false, until a stream has started.
    double runningS() const { return medium.nowS() - hardware.startedS; }

    void noteStart(double timeS) {
        if (std::isnan(hardware.startedS)) hardware.startedS = timeS;
    }

    bool isAbsent() const { return runningS() >= options.removeAtS && runningS() < options.removeAtS + options.absentS; }

    // A handle from before the removal stays dead when the radio is back.
    bool isDead() const { return runningS() >= options.removeAtS && openedS < hardware.startedS + options.removeAtS; }

    bool isStalled(double atS) {
        if (atS >= options.stallAtS) hardware.stalled = true;
        return hardware.stalled && !hardware.cured;
    }

    void apply(const std::string &remedy) {
        if (hardware.stalled && remedy == options.cure) hardware.cured = true;
    }

    long long toClockNs(double timeS) const { return std::llround((timeS - clockZeroS) * 1e9); }

    double fromClockNs(long long timeNs) const { return clockZeroS + double(timeNs) * 1e-9; }

    size_t shorten(size_t count, std::minstd_rand &random) const {
        return options.shortest == 0 ? count : std::min(count, 1 + random() % options.shortest);
    }
};

// A frequency over time. As on a USRP, commands take effect in the order given.
class Tuner {
public:
    void tune(double frequencyHz, double atS) {
        const std::lock_guard lock(mutex);
        changes.push_back({std::max(atS, changes.back().atS), frequencyHz});
        if (changes.size() > REMEMBERED) changes.pop_front();
    }

    double lastHz() const {
        const std::lock_guard lock(mutex);
        return changes.back().frequencyHz;
    }

    // The frequency at a sample; cuts `count` down to the samples for which it holds.
    double at(double timeS, double rateHz, size_t &count) const {
        const std::lock_guard lock(mutex);
        auto change = changes.rbegin();
        for (; change + 1 != changes.rend() && (change->atS - timeS) * rateHz > 0.5; change++) {
            count = size_t(std::min(double(count), std::round((change->atS - timeS) * rateHz)));
        }
        return change->frequencyHz;
    }

private:
    static constexpr size_t REMEMBERED = 4096;

    struct Change {
        double atS, frequencyHz;
    };

    mutable std::mutex mutex;
    std::deque<Change> changes{{0, 2.45e9}};
};

struct Channel {
    double rateHz = 1e6, gainDb = 0;
    std::string antenna = "TX/RX";
    Tuner tuner;
};

// The two streams of the timed stand-in. They answer as SoapyUHD's do.
#pragma once

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include "antenna.hpp"
#include "hardware.hpp"

inline int timeOutAt(const Medium &medium, double deadlineS) {
    medium.waitUntil(deadlineS);
    return SOAPY_SDR_TIMEOUT;
}

class Receiver : public Channel {
public:
    explicit Receiver(Session &session) : session(session), antenna(session.medium, session.self, session.options) {}

    void start() {
        // All radios sample on one grid, so that a burst arrives on the very sample that it was timed for.
        next = std::llround(session.medium.nowS() * rateHz);
        session.noteStart(double(next) / rateHz);
        session.apply("restart");
        antenna.switchOn();
        running = true;
    }

    void stop() { running = false; }

    int read(Cs16 *out, size_t count, int &flags, long long &timeNs, long timeoutUs) {
        const Medium &medium = session.medium;
        const double deadlineS = medium.nowS() + medium.spanS(timeoutUs);
        flags = 0;
        if (session.isDead()) return SOAPY_SDR_STREAM_ERROR;
        if (!running || session.isStalled(double(played()) / rateHz)) return timeOutAt(medium, deadlineS);
        if (overflows()) return SOAPY_SDR_OVERFLOW;

        count = session.shorten(std::min(count, session.options.mtu), random);
        count = size_t(std::clamp(deadlineS * rateHz - double(next), 0.0, double(count)));
        if (count == 0) return timeOutAt(medium, deadlineS);
        medium.waitUntil(double(next + count) / rateHz, session.options.spins);
        const double startS = double(next) / rateHz;
        const double centerHz = tuner.at(startS, rateHz, count);
        antenna.receive(startS, played(), rateHz, centerHz, out, count);
        next += count;
        if (session.options.timed) {
            flags = SOAPY_SDR_HAS_TIME;
            timeNs = session.toClockNs(startS);
        }
        return int(count);
    }

private:
    long long played() const { return std::max(0LL, next - std::llround(session.hardware.startedS * rateHz)); }

    // Skips the samples that are lost. A drop is a loss that the driver does not report.
    bool overflows() {
        const auto due = [&](double atS, bool &done) {
            if (done || double(played()) < atS * rateHz) return false;
            next += session.options.lostSamples;
            return done = true;
        };
        due(session.options.dropAtS, session.hardware.dropped);
        if (due(session.options.overflowAtS, session.hardware.overflowed)) return true;
        const double nowS = session.medium.nowS();
        if (session.options.waits || nowS - double(next) / rateHz < session.options.bufferS) return false;
        next = std::llround(nowS * rateHz);
        return true;
    }

    Session &session;
    Antenna antenna;
    std::minstd_rand random;
    bool running = false;
    long long next = 0;
};

class Transmitter : public Channel {
public:
    explicit Transmitter(Session &session) : session(session) {}

    int write(const Cs16 *samples, size_t count, int &flags, long long timeNs, long timeoutUs) {
        const Medium &medium = session.medium;
        const bool ends = flags & SOAPY_SDR_END_BURST, timed = (flags & SOAPY_SDR_HAS_TIME) && session.options.timed;
        flags = 0;
        session.noteStart(medium.nowS());
        if (session.isDead()) return SOAPY_SDR_STREAM_ERROR;
        const double deadlineS = medium.nowS() + medium.spanS(timeoutUs);
        const double roomS = buffered < BUFFER_SAMPLES ? 0 : double(next - BUFFER_SAMPLES) / rateHz;
        if (session.isStalled(session.runningS()) || count == 0 || roomS > deadlineS) return timeOutAt(medium, deadlineS);
        medium.waitUntil(roomS);

        const long long now = std::llround(medium.nowS() * rateHz);
        if (timed || !inBurst) {
            begin(timed ? std::llround(session.fromClockNs(timeNs) * rateHz) : std::max(next, now + leadSamples()), now);
        } else if (next < now && !discarding) {
            report(SOAPY_SDR_UNDERFLOW, 0);
            next = now + leadSamples();
        }
        const size_t taken = session.shorten(std::min<size_t>(count, BUFFER_SAMPLES), random);
        if (!discarding) radiate(samples, taken);
        inBurst = !(ends && taken == count);
        if (!inBurst && !discarding) report(0, double(next) / rateHz);
        return int(taken);
    }

    int readStatus(int &flags, long long &timeNs, long timeoutUs) {
        const Medium &medium = session.medium;
        const double deadlineS = medium.nowS() + medium.spanS(timeoutUs);
        for (;; medium.waitUntil(std::min(deadlineS, medium.nowS() + 1e-3))) {
            const std::lock_guard lock(mutex);
            if (!reports.empty() && reports.front().atS <= medium.nowS()) {
                const int code = reports.front().code;
                flags = code == 0 ? SOAPY_SDR_END_BURST : 0;
                timeNs = session.toClockNs(medium.nowS());
                reports.pop_front();
                return code;
            }
            if (medium.nowS() >= deadlineS) return SOAPY_SDR_TIMEOUT;
        }
    }

private:
    static constexpr long long BUFFER_SAMPLES = 1 << 20;
    static constexpr size_t REPORTS_KEPT = 1000;

    struct Report {
        int code;
        double atS;
    };

    long long leadSamples() const { return std::llround(1e-3 * rateHz); }

    // A late burst is thrown away whole.
    void begin(long long start, long long now) {
        const auto due = [&](long every) { return every > 0 && bursts % every == 0; };
        bursts++;
        discarding = start < std::max(now, next) || due(session.options.lateEvery);
        if (discarding) return report(SOAPY_SDR_TIME_ERROR, 0);
        if (due(session.options.underflowEvery)) report(SOAPY_SDR_UNDERFLOW, 0);
        if (next < now) buffered = 0;
        next = start;
    }

    void radiate(const Cs16 *samples, size_t count) {
        for (const Cs16 *end = samples + count; samples < end; samples += piece.count) {
            piece.sender = session.self;
            piece.rateHz = rateHz;
            piece.startS = double(next) / rateHz;
            piece.count = std::min<size_t>(end - samples, Piece::CAPACITY);
            piece.centerHz = tuner.at(piece.startS, rateHz, piece.count);
            std::copy_n(samples, piece.count, piece.samples);
            if (std::any_of(samples, samples + piece.count, [](Cs16 s) { return s.i != 0 || s.q != 0; })) {
                session.medium.publish(piece);
            }
            next += piece.count;
            buffered += piece.count;
        }
    }

    void report(int code, double atS) {
        const std::lock_guard lock(mutex);
        const auto later = [&](const Report &other) { return other.atS > atS; };
        reports.insert(std::find_if(reports.begin(), reports.end(), later), {code, atS});
        if (reports.size() > REPORTS_KEPT) reports.pop_front();
    }

    Session &session;
    std::minstd_rand random;
    std::mutex mutex;
    std::deque<Report> reports;
    Piece piece;
    long long next = 0, buffered = 0;
    long bursts = 0;
    bool inBurst = false, discarding = false;
};

// What one receiver picks up: noise, a recording, and the other senders, moved to its own rate and frequency.
#pragma once

#include <algorithm>
#include <fstream>
#include <random>
#include <vector>

#include "medium.hpp"
#include "options.hpp"

class Antenna {
    using Complex = std::complex<float>;

public:
    Antenna(const Medium &medium, uint64_t self, const Options &options)
        : medium(medium), self(self), loop(options.loop), pathGain(float(std::pow(10, -options.pathLossDb / 20))) {
        std::normal_distribution<float> gauss(0, float(32768 * std::pow(10, options.noiseDbfs / 20) / std::sqrt(2)));
        for (Complex &sample : noise) sample = {gauss(random), gauss(random)};
        for (size_t n = 1; n + 1 < kernel.size(); n++) {
            const double x = M_PI * double(n) / KERNEL_STEPS;
            kernel[n] = float(std::sin(x) / x * std::pow(std::cos(x / (2 * KERNEL_REACH)), 2));
        }
        kernel[0] = 1;
        if (!options.play.empty()) load(options.play);
    }

    // Forgets what was sent while the receiver was off, but for bursts that may still lie ahead.
    void switchOn() {
        pending.clear();
        next = medium.published() - std::min(medium.published(), Medium::RING_PIECES / 2);
    }

    // `played` is the place in the recording that goes with `startS`.
    void receive(double startS, long long played, double rateHz, double centerHz, Cs16 *out, size_t count) {
        sum.resize(count);
        for (size_t done = 0; done < count; done += NOISE / 2) {
            std::copy_n(&noise[random() % (NOISE / 2)], std::min(count - done, NOISE / 2), &sum[done]);
        }
        addRecording(size_t(played));
        collect(startS);
        for (uint64_t number : pending) {
            if (const Piece *piece = medium.piece(number)) add(*piece, startS, rateHz, centerHz);
        }
        for (size_t n = 0; n < count; n++) out[n] = {quantize(sum[n].real()), quantize(sum[n].imag())};
    }

private:
    static constexpr size_t NOISE = 1 << 16;
    static constexpr int KERNEL_REACH = 6, KERNEL_STEPS = 256;
    static constexpr double LONGEST_TAIL_S = 1e-4;
    static constexpr uint64_t ABANDONED_AFTER_PIECES = 256;

    static int16_t quantize(float value) { return int16_t(int(std::clamp(value, -32768.f, 32767.f) + 32768.5f) - 32768); }

    static Complex turn(double cycles) { return std::polar(1.f, float(2 * M_PI * (cycles - std::floor(cycles)))); }

    void load(const std::string &path) {
        std::ifstream file(path, std::ios::binary);
        for (Cs16 sample; file.read(reinterpret_cast<char *>(&sample), sizeof sample);) recording.push_back(sample);
        if (recording.empty()) throw std::runtime_error("play=" + path + " is not a readable file of ci16 samples");
    }

    void addRecording(size_t at) {
        if (recording.empty()) return;
        for (Complex &sample : sum) {
            if (at >= recording.size() && !loop) return;
            if (at >= recording.size()) at %= recording.size();
            sample += Complex(recording[at].i, recording[at].q);
            at++;
        }
    }

    // Keeps the numbers of the others' pieces that have not ended by `nowS`.
    void collect(double nowS) {
        for (const uint64_t end = medium.published(); next < end; next++) {
            const Piece *piece = medium.piece(next);
            if (piece == nullptr && end - next < ABANDONED_AFTER_PIECES) break;
            if (piece != nullptr && piece->sender != self) pending.push_back(next);
        }
        const auto over = [&](uint64_t number) {
            const Piece *piece = medium.piece(number);
            return piece == nullptr || piece->endS() + LONGEST_TAIL_S < nowS;
        };
        pending.erase(std::remove_if(pending.begin(), pending.end(), over), pending.end());
    }

    void add(const Piece &piece, double startS, double rateHz, double centerHz) {
        if (piece.rateHz != rateHz || piece.centerHz != centerHz) return addFiltered(piece, startS, rateHz, centerHz);
        const long long first = std::llround((piece.startS - startS) * rateHz);
        const long long end = std::min<long long>(sum.size(), first + piece.count);
        for (long long n = std::max(0LL, first); n < end; n++) {
            sum[n] += Complex(piece.samples[n - first].i, piece.samples[n - first].q) * pathGain;
        }
    }

    // Passes the part of the band that both cover: moves its middle to 0 Hz, interpolates with a low-pass kernel of
    // its width, and moves it on to its place in the receiver's band. The tails of neighbouring pieces add up.
    void addFiltered(const Piece &piece, double startS, double rateHz, double centerHz) {
        const double lowHz = std::max(piece.centerHz - piece.rateHz / 2, centerHz - rateHz / 2);
        const double widthHz = std::min(piece.centerHz + piece.rateHz / 2, centerHz + rateHz / 2) - lowHz;
        if (widthHz * LONGEST_TAIL_S < KERNEL_REACH) return;
        const double middleHz = lowHz + widthHz / 2, tailS = KERNEL_REACH / widthHz;
        const double first = std::max(0.0, std::ceil((piece.startS - tailS - startS) * rateHz));
        const double end = std::min(double(sum.size()), (piece.endS() + tailS - startS) * rateHz);
        if (first >= end) return;

        Complex moved[Piece::CAPACITY];
        const float narrowing = float(widthHz / piece.rateHz), reach = KERNEL_REACH / narrowing;
        Complex phase = turn((piece.centerHz - middleHz) * piece.startS) * pathGain * narrowing;
        Complex step = turn((piece.centerHz - middleHz) / piece.rateHz);
        for (size_t k = 0; k < piece.count; k++, phase *= step) {
            moved[k] = Complex(piece.samples[k].i, piece.samples[k].q) * phase;
        }
        phase = turn((middleHz - centerHz) * (startS + first / rateHz));
        step = turn((middleHz - centerHz) / rateHz);
        for (size_t n = size_t(first); double(n) < end; n++, phase *= step) {
            const float place = float((startS - piece.startS + double(n) / rateHz) * piece.rateHz);
            const int last = std::min(int(piece.count) - 1, int(std::floor(place + reach)));
            Complex value = 0;
            for (int k = std::max(0, int(std::ceil(place - reach))); k <= last; k++) {
                value += moved[k] * kernel[size_t(std::abs(place - float(k)) * narrowing * KERNEL_STEPS + 0.5f)];
            }
            sum[n] += value * phase;
        }
    }

    const Medium &medium;
    const uint64_t self;
    const bool loop;
    const float pathGain;
    std::minstd_rand random{unsigned(self)};
    std::vector<Complex> noise = std::vector<Complex>(NOISE), sum;
    std::vector<float> kernel = std::vector<float>(KERNEL_REACH * KERNEL_STEPS + 2);
    std::vector<Cs16> recording;
    std::vector<uint64_t> pending;
    uint64_t next = 0;
};

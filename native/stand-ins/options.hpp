// The device arguments of the timed stand-in. docs/radios.md describes each.
#pragma once

#include <SoapySDR/Types.hpp>
#include <cmath>
#include <stdexcept>
#include <string>

class Options {
    const SoapySDR::Kwargs args;

    std::string text(const std::string &key, const std::string &otherwise) const {
        const auto found = args.find(key);
        return found == args.end() ? otherwise : found->second;
    }

    double number(const std::string &key, double otherwise, double lowest = 0, double highest = INFINITY) const {
        if (args.count(key) == 0) return otherwise;
        char *end;
        const double value = std::strtod(args.at(key).c_str(), &end);
        if (args.at(key).empty() || *end != '\0' || !(value >= lowest && value <= highest)) {
            throw std::runtime_error(key + "=" + args.at(key) + " is not a number in its range");
        }
        return value;
    }

public:
    explicit Options(const SoapySDR::Kwargs &args) : args(args) {}

    const std::string medium = text("medium", "air");
    const std::string hardware = text("hardware", "Stand-in");
    const std::string play = text("play", "");
    const bool loop = number("loop", 1) != 0;
    const double speed = number("speed", 1, 1e-3, 100);
    const double noiseDbfs = number("noise", -60, -200, 0);
    const double pathLossDb = number("path_loss", 10);
    const bool timed = number("timed", 1) != 0;
    const bool waits = number("wait", 0) != 0;
    const bool spins = number("spin", 0) != 0;
    const size_t mtu = size_t(number("mtu", 2040, 16, 1 << 20));
    const double bufferS = number("buffer", 0.25, 1e-3, 100);

    // Faults. Times are seconds of the medium's clock since the first stream started.
    const double masterClockHz = number("master_clock", 0);
    const size_t shortest = size_t(number("short", 0, 0, 1 << 20));
    const double overflowAtS = number("overflow_at", INFINITY);
    const double dropAtS = number("drop_at", INFINITY);
    const long long lostSamples = (long long) number("lose", 10000, 1, 1e12);
    const double stallAtS = number("stall_at", INFINITY);
    const std::string cure = text("cure", "restart");
    const double removeAtS = number("remove_at", INFINITY);
    const double absentS = number("absent", INFINITY);
    const long lateEvery = long(number("late", 0, 0, 1e9));
    const long underflowEvery = long(number("underflow", 0, 0, 1e9));
};

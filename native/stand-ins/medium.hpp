// The air that stand-ins share, in one process or several: a clock, and a ring of what was sent lately.
#pragma once

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <complex>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <thread>

inline int64_t steadyNs() { return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::nanoseconds(1); }

struct Cs16 {
    int16_t i, q;
};

// Consecutive samples from one sender.
struct Piece {
    static constexpr size_t CAPACITY = 1024;

    uint64_t sender;
    double startS, rateHz, centerHz;
    size_t count;
    Cs16 samples[CAPACITY];

    double endS() const { return startS + double(count) / rateHz; }
};

class Medium {
public:
    static constexpr uint64_t RING_PIECES = 4096;

    // The first to join sets the clock's zero and speed.
    Medium(const std::string &name, int64_t epochNs, double speed)
        : path("/fieldwave-" + std::to_string(getuid()) + "-" + name) {
        while (!join(epochNs, speed)) close(descriptor);
    }

    Medium(const Medium &) = delete;

    ~Medium() {
        munmap(shared, sizeof(Shared));
        // Members hold shared locks, which the kernel drops however they end.
        if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) shm_unlink(path.c_str());
        close(descriptor);
    }

    double nowS() const { return double(steadyNs() - shared->epochNs) * 1e-9 * shared->speed; }

    // How much of the medium's time passes in a caller's timeout.
    double spanS(long timeoutUs) const { return double(timeoutUs) * 1e-6 * shared->speed; }

    void waitUntil(double timeS, bool spin = false) const {
        for (double leftS; (leftS = timeS - nowS()) > 0;) {
            if (!spin) std::this_thread::sleep_for(std::chrono::duration<double>(leftS / shared->speed));
        }
    }

    uint64_t newSender() { return ++shared->senders; }

    void publish(const Piece &piece) {
        const uint64_t number = shared->published++;
        Slot &slot = shared->slots[number % RING_PIECES];
        slot.piece = piece;
        slot.holds = number + 1;
    }

    uint64_t published() const { return shared->published; }

    // Null while the piece is being written, and once it has been overwritten.
    const Piece *piece(uint64_t number) const {
        const Slot &slot = shared->slots[number % RING_PIECES];
        return slot.holds == number + 1 ? &slot.piece : nullptr;
    }

private:
    struct Slot {
        std::atomic<uint64_t> holds;
        Piece piece;
    };

    struct Shared {
        int64_t epochNs;
        double speed;
        std::atomic<uint64_t> senders, published;
        Slot slots[RING_PIECES];
    };

    // False if the last member removed the memory meanwhile, or the first has yet to set it up.
    bool join(int64_t epochNs, double speed) {
        descriptor = shm_open(path.c_str(), O_RDWR | O_CREAT, 0600);
        if (descriptor < 0) throw std::runtime_error("cannot open the medium " + path + ": " + strerror(errno));
        const bool first = flock(descriptor, LOCK_EX | LOCK_NB) == 0;
        if (first && posix_fallocate(descriptor, 0, sizeof(Shared)) != 0) {
            shm_unlink(path.c_str());
            close(descriptor);
            throw std::runtime_error("no room for the medium in shared memory");
        }
        if (!first) flock(descriptor, LOCK_SH);
        struct stat status;
        if (fstat(descriptor, &status) != 0 || status.st_nlink == 0 || size_t(status.st_size) < sizeof(Shared)) return false;
        void *memory = mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, descriptor, 0);
        if (memory == MAP_FAILED) throw std::runtime_error("cannot map the medium");
        shared = static_cast<Shared *>(memory);
        if (first) {
            shared->epochNs = epochNs;
            shared->speed = speed;
            flock(descriptor, LOCK_SH);
        }
        return true;
    }

    const std::string path;
    int descriptor = -1;
    Shared *shared = nullptr;
};

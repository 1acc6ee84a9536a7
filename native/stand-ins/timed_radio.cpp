// A SoapySDR module, driver=standin: a full-duplex radio with a clock, paced in real time, with faults on demand.

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>
#include <map>

#include "streams.hpp"

namespace {

using SoapySDR::Kwargs;
using SoapySDR::Range;
using SoapySDR::RangeList;
using SoapySDR::Stream;
using Names = std::vector<std::string>;

class TimedRadio : public SoapySDR::Device {
public:
    TimedRadio(const Kwargs &args, Hardware &hardware) : session{Options(args), hardware} {
        if (session.isAbsent()) throw std::runtime_error("the stand-in is unplugged");
        session.apply("reopen");
    }

    std::string getDriverKey() const override { return "standin"; }
    std::string getHardwareKey() const override { return session.options.hardware; }
    size_t getNumChannels(int) const override { return 1; }
    bool getFullDuplex(int, size_t) const override { return true; }

    Names listAntennas(int direction, size_t) const override {
        return direction == SOAPY_SDR_RX ? Names{"TX/RX", "RX2"} : Names{"TX/RX"};
    }
    void setAntenna(int direction, size_t, const std::string &name) override { channel(direction).antenna = name; }
    std::string getAntenna(int direction, size_t) const override { return channel(direction).antenna; }

    Names listGains(int, size_t) const override { return {"PGA"}; }
    Range getGainRange(int, size_t, const std::string &) const override { return {0, 76}; }
    void setGain(int direction, size_t, const std::string &, double gainDb) override { channel(direction).gainDb = gainDb; }
    double getGain(int direction, size_t, const std::string &) const override { return channel(direction).gainDb; }

    RangeList getFrequencyRange(int, size_t) const override { return {{0, 6e9}}; }
    double getFrequency(int direction, size_t) const override { return channel(direction).tuner.lastHz(); }
    void setFrequency(int direction, size_t, double frequencyHz, const Kwargs &) override {
        const double nowS = session.medium.nowS();
        channel(direction).tuner.tune(frequencyHz, commandNs == 0 ? nowS : std::max(nowS, session.fromClockNs(commandNs)));
    }

    RangeList getSampleRateRange(int, size_t) const override { return {{200e3, 200e6}}; }
    double getSampleRate(int direction, size_t) const override { return channel(direction).rateHz; }
    void setSampleRate(int direction, size_t, double rateHz) override {
        const double clockHz = session.options.masterClockHz;
        channel(direction).rateHz = clockHz == 0 ? rateHz : clockHz / std::max(1.0, std::round(clockHz / rateHz));
    }

    Names listClockSources() const override { return {"internal", "external"}; }
    Names listTimeSources() const override { return {"none", "external"}; }
    bool hasHardwareTime(const std::string &what) const override { return session.options.timed && what.empty(); }
    long long getHardwareTime(const std::string &) const override { return session.toClockNs(session.medium.nowS()); }
    void setHardwareTime(long long timeNs, const std::string &what) override {
        if (what == "CMD") {
            commandNs = timeNs;
        } else {
            session.clockZeroS = session.medium.nowS() - double(timeNs) * 1e-9;
        }
    }

    Names getStreamFormats(int, size_t) const override { return {SOAPY_SDR_CS16}; }
    size_t getStreamMTU(Stream *) const override { return session.options.mtu; }

    Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &, const Kwargs &) override {
        if (format != SOAPY_SDR_CS16) throw std::runtime_error("the stand-in streams only CS16");
        return reinterpret_cast<Stream *>(&channel(direction));
    }

    int activateStream(Stream *stream, int flags, long long, size_t) override {
        if (session.isDead()) throw std::runtime_error("the stand-in is unplugged");
        if (flags != 0) return SOAPY_SDR_NOT_SUPPORTED;
        if (receives(stream)) receiver.start();
        return 0;
    }

    int deactivateStream(Stream *stream, int, long long) override {
        if (receives(stream)) receiver.stop();
        return 0;
    }

    int readStream(Stream *stream, void *const *buffers, size_t count, int &flags, long long &timeNs, long timeoutUs) override {
        if (!receives(stream)) return SOAPY_SDR_NOT_SUPPORTED;
        return receiver.read(static_cast<Cs16 *>(buffers[0]), count, flags, timeNs, timeoutUs);
    }

    int writeStream(Stream *stream, const void *const *buffers, size_t count, int &flags, long long timeNs, long timeoutUs) override {
        if (receives(stream)) return SOAPY_SDR_NOT_SUPPORTED;
        return transmitter.write(static_cast<const Cs16 *>(buffers[0]), count, flags, timeNs, timeoutUs);
    }

    int readStreamStatus(Stream *stream, size_t &channels, int &flags, long long &timeNs, long timeoutUs) override {
        channels = 1;
        return receives(stream) ? SOAPY_SDR_NOT_SUPPORTED : transmitter.readStatus(flags, timeNs, timeoutUs);
    }

private:
    const Channel &channel(int direction) const {
        return direction == SOAPY_SDR_RX ? static_cast<const Channel &>(receiver) : transmitter;
    }
    Channel &channel(int direction) { return direction == SOAPY_SDR_RX ? static_cast<Channel &>(receiver) : transmitter; }
    bool receives(Stream *stream) const { return reinterpret_cast<Channel *>(stream) == &channel(SOAPY_SDR_RX); }

    Session session;
    Receiver receiver{session};
    Transmitter transmitter{session};
    long long commandNs = 0;
};

// SoapySDR shares one device among callers whose results here are equal, so the result carries all arguments.
SoapySDR::KwargsList find(const Kwargs &args) {
    Kwargs found = args;
    found.emplace("serial", "1");
    found.emplace("label", "Fieldwave stand-in " + found["serial"]);
    return {found};
}

SoapySDR::Device *make(const Kwargs &args) {
    static std::mutex mutex;
    static std::map<Kwargs, Hardware> radios;
    const std::lock_guard lock(mutex);
    return new TimedRadio(args, radios[args]);
}

const SoapySDR::Registry registration("standin", &find, &make, SOAPY_SDR_ABI_VERSION);

}  // namespace

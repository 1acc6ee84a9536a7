// A libhackrf without a HackRF, to preload under the real SoapyHackRF module. docs/radios.md lists its settings.
//
// It keeps the habits that hurt: buffers come in real time whether or not they are read, the first transmitted
// buffers are lost, and stopping cancels the transfers still in flight.

#include <libhackrf/hackrf.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BUFFER_BYTES = 262144, TRANSFERS_IN_FLIGHT = 4 };

struct hackrf_device {
    double rate_hz;
    hackrf_sample_block_cb_fn callback;
    void *context;
    pthread_t thread;
    bool started;
    atomic_bool streaming;
    struct timespec start;
    uint8_t buffers[TRANSFERS_IN_FLIGHT][BUFFER_BYTES];
};

static hackrf_device radio;
static atomic_bool unplugged;

static long setting(const char *name, long otherwise) {
    const char *value = getenv(name);
    return value ? atol(value) : otherwise;
}

static FILE *open_setting(const char *name, const char *mode) {
    const char *path = getenv(name);
    FILE *file = path ? fopen(path, mode) : NULL;
    if (path && !file) perror(path);
    return file;
}

static int control(const char *name, double value) {
    FILE *log = open_setting("STANDIN_HACKRF_LOG", "a");
    if (log) {
        fprintf(log, "%s %.0f\n", name, value);
        fclose(log);
    }
    return unplugged ? HACKRF_ERROR_LIBUSB : HACKRF_SUCCESS;
}

// Waits until this many buffers have passed through the converter. False once the stream has ended.
static bool await_buffers(long count) {
    const long long ns = radio.start.tv_nsec + (long long) (1e9 * count * (BUFFER_BYTES / 2) / radio.rate_hz);
    const struct timespec due = {radio.start.tv_sec + ns / 1000000000, ns % 1000000000};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL) != 0) continue;
    return radio.streaming;
}

static bool transfer(long number) {
    if (number == setting("STANDIN_HACKRF_UNPLUG_AFTER", -1)) unplugged = true;
    hackrf_transfer transfer = {
        &radio, radio.buffers[number % TRANSFERS_IN_FLIGHT], BUFFER_BYTES, BUFFER_BYTES, radio.context, radio.context};
    if (unplugged || radio.callback(&transfer) != 0) radio.streaming = false;
    return radio.streaming;
}

static void play(FILE *file, uint8_t *buffer) {
    size_t done = file ? fread(buffer, 1, BUFFER_BYTES, file) : 0;
    for (size_t more = 1; file && more > 0 && done < BUFFER_BYTES && setting("STANDIN_HACKRF_LOOP", 0); done += more) {
        rewind(file);
        more = fread(buffer + done, 1, BUFFER_BYTES - done, file);
    }
    memset(buffer + done, 0, BUFFER_BYTES - done);
}

static void *receive(void *unused) {
    FILE *file = open_setting("STANDIN_HACKRF_RX", "rb");
    const long bunch = setting("STANDIN_HACKRF_BUNCH", 1) < 1 ? 1 : setting("STANDIN_HACKRF_BUNCH", 1);
    for (long number = 0;; number++) {
        play(file, radio.buffers[number % TRANSFERS_IN_FLIGHT]);
        if (!await_buffers((number / bunch + 1) * bunch) || !transfer(number)) break;
    }
    if (file) fclose(file);
    return NULL;
}

static void *transmit(void *unused) {
    FILE *file = open_setting("STANDIN_HACKRF_TX", "wb");
    for (long number = 0;; number++) {
        const long aired = number - TRANSFERS_IN_FLIGHT;
        if (aired >= 0 && !await_buffers(aired + 1)) break;
        if (file && aired >= TRANSFERS_IN_FLIGHT) fwrite(radio.buffers[aired % TRANSFERS_IN_FLIGHT], 1, BUFFER_BYTES, file);
        if (!transfer(number)) break;
    }
    if (file) fclose(file);
    return NULL;
}

static int start(void *(*stream)(void *), hackrf_sample_block_cb_fn callback, void *context) {
    if (unplugged) return HACKRF_ERROR_LIBUSB;
    if (radio.started) return HACKRF_ERROR_BUSY;
    radio.callback = callback;
    radio.context = context;
    radio.streaming = radio.started = true;
    clock_gettime(CLOCK_MONOTONIC, &radio.start);
    return pthread_create(&radio.thread, NULL, stream, NULL) == 0 ? HACKRF_SUCCESS : HACKRF_ERROR_THREAD;
}

static int stop(void) {
    radio.streaming = false;
    if (radio.started) pthread_join(radio.thread, NULL);
    radio.started = false;
    return control("stop", 0);
}

int hackrf_start_rx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context) {
    return start(receive, callback, context);
}
int hackrf_start_tx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context) {
    return start(transmit, callback, context);
}
int hackrf_stop_rx(hackrf_device *device) { return stop(); }
int hackrf_stop_tx(hackrf_device *device) { return stop(); }
int hackrf_is_streaming(hackrf_device *device) { return radio.streaming ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_STOPPED; }

int hackrf_init(void) { return HACKRF_SUCCESS; }
int hackrf_exit(void) { return HACKRF_SUCCESS; }

hackrf_device_list_t *hackrf_device_list(void) {
    hackrf_device_list_t *list = calloc(1, sizeof *list);
    if (list) list->devicecount = unplugged ? 0 : 1;
    return list;
}
void hackrf_device_list_free(hackrf_device_list_t *list) { free(list); }

int hackrf_open_by_serial(const char *serial, hackrf_device **device) {
    if (unplugged) return HACKRF_ERROR_NOT_FOUND;
    *device = &radio;
    return HACKRF_SUCCESS;
}
int hackrf_device_list_open(hackrf_device_list_t *list, int index, hackrf_device **device) {
    return hackrf_open_by_serial(NULL, device);
}
int hackrf_close(hackrf_device *device) { return HACKRF_SUCCESS; }

int hackrf_board_id_read(hackrf_device *device, uint8_t *id) {
    *id = 2;  // HackRF One, whose constant has changed its name between releases
    return HACKRF_SUCCESS;
}
int hackrf_version_string_read(hackrf_device *device, char *version, uint8_t length) {
    snprintf(version, length, "stand-in");
    return HACKRF_SUCCESS;
}
int hackrf_board_partid_serialno_read(hackrf_device *device, read_partid_serialno_t *numbers) {
    *numbers = (read_partid_serialno_t) {.serial_no = {0, 0, 0, 0xf1e1d}};
    return HACKRF_SUCCESS;
}
int hackrf_si5351c_read(hackrf_device *device, uint16_t address, uint16_t *value) {
    *value = 0x51;  // no external clock
    return HACKRF_SUCCESS;
}

int hackrf_set_sample_rate(hackrf_device *device, double rate_hz) { return control("rate", radio.rate_hz = rate_hz); }
int hackrf_set_freq(hackrf_device *device, uint64_t hz) { return control("frequency", hz); }
int hackrf_set_baseband_filter_bandwidth(hackrf_device *device, uint32_t hz) { return control("filter", hz); }
int hackrf_set_amp_enable(hackrf_device *device, uint8_t on) { return control("amp", on); }
int hackrf_set_antenna_enable(hackrf_device *device, uint8_t on) { return control("bias", on); }
int hackrf_set_lna_gain(hackrf_device *device, uint32_t db) {
    return db > 40 ? HACKRF_ERROR_INVALID_PARAM : control("lna", db & ~7u);
}
int hackrf_set_vga_gain(hackrf_device *device, uint32_t db) {
    return db > 62 ? HACKRF_ERROR_INVALID_PARAM : control("vga", db & ~1u);
}
int hackrf_set_txvga_gain(hackrf_device *device, uint32_t db) {
    return db > 47 ? HACKRF_ERROR_INVALID_PARAM : control("txvga", db);
}

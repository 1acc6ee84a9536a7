/* Rates of libfec's Viterbi decoder, FFTW and the memory on this machine, per CPU-second, as JSON. */
#include <fec.h>
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BLOCK_BITS = 1920, TAIL_BITS = 6, FFT_POINTS = 4096, COPY_BYTES = 256 << 20 };

static double seconds_since(clock_t start) { return (double)(clock() - start) / CLOCKS_PER_SEC; }

static double viterbi_mbps(int blocks) {
    static unsigned char soft[2 * (BLOCK_BITS + TAIL_BITS)], bits[BLOCK_BITS / 8];
    for (size_t n = 0; n < sizeof soft; n++) soft[n] = (unsigned char)rand();
    void *decoder = create_viterbi27(BLOCK_BITS);
    clock_t start = clock();
    for (int n = 0; n < blocks; n++) {
        init_viterbi27(decoder, 0);
        update_viterbi27_blk(decoder, soft, BLOCK_BITS + TAIL_BITS);
        chainback_viterbi27(decoder, bits, BLOCK_BITS, 0);
    }
    return 1e-6 * blocks * BLOCK_BITS / seconds_since(start);
}

static double real_fft_us(int transforms) {
    float *samples = fftwf_alloc_real(FFT_POINTS);
    fftwf_plan plan = fftwf_plan_dft_r2c_1d(FFT_POINTS, samples, fftwf_alloc_complex(FFT_POINTS / 2 + 1), FFTW_MEASURE);
    for (int n = 0; n < FFT_POINTS; n++) samples[n] = (float)rand() / (float)RAND_MAX;
    clock_t start = clock();
    for (int n = 0; n < transforms; n++) fftwf_execute(plan);
    return 1e6 * seconds_since(start) / transforms;
}

static double copy_gbps(int copies) {
    /* Called through a volatile pointer, so that the compiler cannot drop copies that nothing reads. */
    void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    char *from = memset(malloc(COPY_BYTES), 1, COPY_BYTES), *to = copy(malloc(COPY_BYTES), from, COPY_BYTES);
    clock_t start = clock();
    for (int n = 0; n < copies; n++) copy(to, from, COPY_BYTES);
    return 1e-9 * copies * COPY_BYTES / seconds_since(start);
}

int main(void) {
    printf("{\"libfec_viterbi_mbps\": %.1f, \"fftw_real_4096_us\": %.2f, \"copy_gb_per_s\": %.1f}\n",
           viterbi_mbps(4000), real_fft_us(200000), copy_gbps(10));
    return 0;
}

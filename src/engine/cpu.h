/* The widest instruction set that both the processor and the operating system support:
   0 for the baseline, 1 for AVX2 with FMA, 2 for AVX-512.
   Bit numbers are from the Intel Software Developer's Manual (CPUID, XGETBV). */
#ifndef GEODCORE_CPU_H
#define GEODCORE_CPU_H

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))

#if defined(_MSC_VER)
#include <immintrin.h>
#include <intrin.h>
static void geodcore_cpuid(int leaf, unsigned r[4]) { __cpuidex((int *)r, leaf, 0); }
static unsigned geodcore_saved_state(void) { return (unsigned)_xgetbv(0); }
#else
#include <cpuid.h>
static void geodcore_cpuid(int leaf, unsigned r[4]) {
    __cpuid_count(leaf, 0, r[0], r[1], r[2], r[3]);
}
static unsigned geodcore_saved_state(void) {
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

static int geodcore_has(unsigned flags, unsigned wanted) { return (flags & wanted) == wanted; }

static int geodcore_cpu_level(void) {
    const unsigned fma_osxsave_avx = 1u << 12 | 1u << 27 | 1u << 28;
    /* MSVC's /arch:AVX2 may also emit BMI1 and BMI2, and /arch:AVX512 all five subsets. */
    const unsigned bmi_avx2 = 1u << 3 | 1u << 5 | 1u << 8;
    const unsigned avx512_f_dq_cd_bw_vl = 1u << 16 | 1u << 17 | 1u << 28 | 1u << 30 | 1u << 31;
    const unsigned ymm_state = 0x06, zmm_state = 0xe6;
    unsigned r[4], state;

    geodcore_cpuid(0, r);
    if (r[0] < 7) return 0;
    geodcore_cpuid(1, r);
    if (!geodcore_has(r[2], fma_osxsave_avx)) return 0;
    state = geodcore_saved_state();
    geodcore_cpuid(7, r);
    if (!geodcore_has(state, ymm_state) || !geodcore_has(r[1], bmi_avx2)) return 0;
    /* macOS reports the ZMM state only after a thread has used it, so it stays at AVX2. */
    return geodcore_has(state, zmm_state) && geodcore_has(r[1], avx512_f_dq_cd_bw_vl) ? 2 : 1;
}

#else
static int geodcore_cpu_level(void) { return 0; }
#endif

#endif

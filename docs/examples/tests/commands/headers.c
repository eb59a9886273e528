/* Every header of C11, and the macros in them that expand to unusual syntax. */
#include <assert.h>
#include <complex.h>
#include <ctype.h>
#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <iso646.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <tgmath.h>
#if __has_include(<threads.h>)
#include <threads.h>
#endif
#include <time.h>
#if __has_include(<uchar.h>)
#include <uchar.h>
#endif
#include <wchar.h>
#include <wctype.h>

typedef struct { char tag; alignas(16) int cells[4]; } row;
static_assert(offsetof(row, cells[1]) > alignof(int), "the cells " "follow");
static atomic_int counter = ATOMIC_VAR_INIT(0);
static jmp_buf again;

static noreturn void fail(int count, ...) {
    va_list arguments;
    va_start(arguments, count);
    size_t *size = va_arg(arguments, size_t *);
    va_end(arguments);
    exit(size == NULL ? EXIT_FAILURE : errno);
}

int main(void) {
    double complex z = sqrt(2.0 + 3.0 * I) + pow(DBL_MAX, 0x1.8p-3f) + HUGE_VAL + NAN;
    bool odd = isnan(creal(z)) or not isdigit(tolower(getc(stdin))) or signbit(LDBL_EPSILON);
    int expected = 0;
    atomic_store(&counter, atomic_load(&counter) + 1);
    atomic_compare_exchange_strong(&counter, &expected, 1);
    assert(odd and signal(SIGINT, SIG_IGN) != SIG_ERR);
    if (setjmp(again)) fail(fpclassify(1.0), WEOF, FE_DFL_ENV, CLOCKS_PER_SEC, MB_CUR_MAX);
    FILE * last = stdout;
    return fprintf(last, "%" PRIu64 "\n", UINT64_C(1) + SIZE_MAX + LLONG_MIN);
}

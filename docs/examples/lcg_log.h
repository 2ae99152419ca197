/* Writes an explanation log for check-trace, from C99 or C++. Include it in any number of files.
 *
 * The log goes to the file that the environment variable LCG_LOG names, which may be a named pipe,
 * or /dev/stdout. If that is not set, nothing is written. It is for one thread.
 *
 *     lcg_int("x", ">=", 3); lcg_bool("b", 0); lcg_implies(); lcg_int("y", "<=", 7); lcg_end("sum");
 *
 * writes  x>=3 b==0 -> y<=7 rule:sum
 */
#ifndef LCG_LOG_H
#define LCG_LOG_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* One file for the whole program, however many sources include this. */
#ifdef _MSC_VER
__declspec(selectany) FILE *lcg_log_file = NULL;
#else
__attribute__((weak)) FILE *lcg_log_file = NULL;
#endif

/* Whether a log is being written. */
static inline int lcg_on(void) {
    static int unwanted;
    if (!lcg_log_file && !unwanted) {
        const char *path = getenv("LCG_LOG");
        unwanted = !path || !*path;
        if (!unwanted && !(lcg_log_file = fopen(path, "w"))) {
            perror(path);
            exit(2);
        }
        if (lcg_log_file) fputs("lcg-log: 1\n", lcg_log_file);
    }
    return lcg_log_file != NULL;
}

/* Any text, as with printf. */
static inline void lcg_print(const char *format, ...) {
    va_list arguments;
    if (!lcg_on()) return;
    va_start(arguments, format);
    vfprintf(lcg_log_file, format, arguments);
    va_end(arguments);
}

/* A literal. `op` is ">=", "<=", "==" or "!=". With a null or empty name, it is written as ?. */
static inline void lcg_int(const char *name, const char *op, long long value) {
    if (name && *name) lcg_print("%s%s%lld ", name, op, value);
    else lcg_print("? ");
}

static inline void lcg_bool(const char *name, int value) { lcg_int(name, "==", value != 0); }

/* Between the reason and the conclusion. */
static inline void lcg_implies(void) { lcg_print("-> "); }

/* In place of lcg_implies and a conclusion, if the reason cannot hold. */
static inline void lcg_conflict(void) { lcg_print("-> false "); }

/* Ends the line. `rule` is one word, or null. A solver that crashes loses no finished line. */
static inline void lcg_end(const char *rule) {
    lcg_print(rule ? "rule:%s\n" : "\n", rule);
    if (lcg_log_file && fflush(lcg_log_file)) {
        perror("LCG_LOG");
        exit(2);
    }
}

#endif

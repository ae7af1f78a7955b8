/* The linker's --wrap sends the program's calls here, and gives these names their meaning. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
#include "faults/memory.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdatomic.h>

static atomic_long allocations_until_failure;

#define WRAP(type, name, failure, parameters, arguments)                                           \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return atomic_fetch_sub(&allocations_until_failure, 1) == 1 ? (failure)                    \
                                                                    : __real_##name arguments;     \
    }

WRAP(void *, malloc, NULL, (size_t size), (size))
WRAP(void *, calloc, NULL, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, NULL, (void *old, size_t size), (old, size))
WRAP(char *, strdup, NULL, (const char *text), (text))
WRAP(char *, strndup, NULL, (const char *text, size_t size), (text, size))
WRAP(int, vasprintf, -1, (char **text, const char *format, va_list list), (text, format, list))

__attribute__((constructor)) static void lead_jansson_here(void)
{
    json_set_alloc_funcs(__wrap_malloc, free);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)

long memory_fail_allocation(long number)
{
    return atomic_exchange(&allocations_until_failure, number);
}

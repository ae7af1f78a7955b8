#include "base/random.h"

#include <errno.h>
#include <sys/random.h>

struct random random_from_seed(uint64_t seed, uint64_t stream)
{
    struct random random = {seed};
    random.state = random_bits(&random) + stream;
    random.state = random_bits(&random);
    return random;
}

void random_shuffle(struct random *random, int *items, int count)
{
    for (int last = count - 1; last > 0; last--) {
        int chosen = random_below(random, last + 1);
        int item = items[chosen];
        items[chosen] = items[last];
        items[last] = item;
    }
}

bool random_secret(void *bytes, size_t size)
{
    size_t filled = 0;
    while (filled < size) {
        ssize_t got = getrandom((char *)bytes + filled, size - filled, 0);
        if (got < 0 && errno != EINTR)
            return false;
        if (got > 0)
            filled += (size_t)got;
    }
    return true;
}

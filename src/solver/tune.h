#ifndef QVRP_SOLVER_TUNE_H
#define QVRP_SOLVER_TUNE_H
#include <stdlib.h>
#define TUNE(name, usual)                                                                          \
    ({                                                                                             \
        static double v_ = -1e300;                                                                 \
        if (__builtin_expect(v_ == -1e300, 0))                                                     \
            v_ = getenv(#name) ? atof(getenv(#name)) : (usual);                                    \
        v_;                                                                                        \
    })
#endif

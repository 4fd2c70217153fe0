// The paper's faulty system: with a = 4, it misses an obligation for b > 8 or b < -4.
#include <atest/model.hpp>

struct S2 {
    static constexpr std::array inputs{"a", "b"};
    static constexpr std::array outputs{"c", "d"};

    std::array<double, 2> step(double a, double b) { return {2 * a + b, a + 10 - b}; }
};

ATEST_MODEL(S2)

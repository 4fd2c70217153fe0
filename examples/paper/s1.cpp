// The paper's correct system: it meets each obligation at once.
#include <atest/model.hpp>

struct S1 {
    static constexpr std::array inputs{"a", "b"};
    static constexpr std::array outputs{"c", "d"};

    std::array<double, 2> step(double a, double b) { return {a, a + b + 2}; }
};

ATEST_MODEL(S1)

// Holds the air speed at a fume hood's sash. Fault: the four words that begin a firmware update, each within
// five seconds of the one before, stop the fan even with the sash open.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>

namespace {

struct Preamble {
    static constexpr std::array<std::uint16_t, 4> words{0xD204, 0x4E71, 0x18AF, 0xE6C3};
    static constexpr int patience = 50;  // ticks
    std::size_t matched = 0;
    int waited = 0;

    bool complete() const { return matched == words.size(); }

    // Other traffic may come between the words.
    void feed(std::uint16_t word) {
        if (complete())
            return;
        if (word == words[matched]) {
            ++matched;
            waited = 0;
        } else if (matched > 0 && ++waited > patience) {
            matched = 0;
        }
    }
};

}  // namespace

struct FumeHood {
    static constexpr std::array inputs{"sash", "occupied", "bus"};
    static constexpr std::array outputs{"face_speed", "flow"};
    Preamble update;
    double dt, flow = 0.5, trim = 0;

    explicit FumeHood(const atest::Setup& setup) : dt(setup.period()) {}
    std::array<double, 2> step(double sash, double occupied, double bus) {
        update.feed(static_cast<std::uint16_t>(bus));
        const double area = 0.1 + 1.5 * sash;
        const double wanted = occupied != 0 ? 0.5 : 0.4;
        const double face_speed = flow / area;
        trim = std::clamp(trim + 0.1 * (wanted - face_speed) * dt, 0.0, 0.1);
        const double fan = update.complete() ? 0 : wanted * area * (1 + trim);
        flow += (0.95 * fan - flow) * dt / 0.8;
        return {face_speed, flow};
    }
};
ATEST_MODEL(FumeHood)

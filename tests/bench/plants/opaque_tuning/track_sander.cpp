// A hidden count. A tram sands the rail when its wheels slide, and dries the nozzle after every 25 shots.
// The drying is meant to wait for the depot, but starts at once, and takes the air from the next shot.
#include <algorithm>
#include <atest/model.hpp>

/// An on-delay and a retriggerable off-delay, after the function blocks of IEC 61131.
struct OnDelay {
    int preset, elapsed = 0;

    bool operator()(bool in) {
        elapsed = in ? std::min(elapsed + 1, preset) : 0;
        return elapsed == preset;
    }
};

struct OffDelay {
    int preset, left = 0;

    bool operator()(bool in) {
        left = in ? preset : std::max(left - 1, 0);
        return left > 0;
    }
};

class TrackSander {
public:
    static constexpr std::array inputs{"traction", "brake", "adhesion"};
    static constexpr std::array outputs{"speed", "sliding", "sand"};

    explicit TrackSander(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 3> step(double traction, double brake, double adhesion) {
        const double speed = speed_;
        const bool braking = brake > 0.05;
        const double demand = braking ? -2.5 * brake : 1.3 * traction;
        const double grip = 9.81 * adhesion;

        // Sand dropped at a stand would insulate the track circuit.
        const bool moving = speed > 1.0;
        const bool sliding = moving && -demand > grip;
        const bool shot = run_on_(slide_confirmed_(sliding)) && moving;
        const bool shot_ended = std::exchange(shot_, shot) && !shot;

        shots_ += shot_ended ? 1 : 0;
        const bool start_drying = shots_ >= shots_per_drying;  // the fault
        if (start_drying) {
            shots_ = 0;
        }
        // The dryer and the sand valve share one air line.
        const bool drying = drying_(start_drying);
        const bool sand = shot && !drying;

        const double limit = grip + (sand ? 0.6 : 0.0);
        speed_ = std::clamp(speed + period_ * (std::clamp(demand, -limit, limit) - 0.002 * speed), 0.0, 20.0);
        return {speed, sliding ? 1.0 : 0.0, sand ? 1.0 : 0.0};
    }

private:
    static constexpr int shots_per_drying = 25;

    OnDelay slide_confirmed_{2};
    OffDelay run_on_{4}, drying_{15};
    double period_, speed_ = 12;
    int shots_ = 0;
    bool shot_ = false;
};

ATEST_MODEL(TrackSander)

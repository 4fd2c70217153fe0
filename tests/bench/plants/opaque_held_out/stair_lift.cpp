// A stair lift that stops when its safety edge is touched. Fault: a start that is reversed while the brake
// is lifting never returns its timer to the pool; after the 16th, none is left to debounce the edge.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>

struct StairLift {
    static constexpr std::array inputs{"call", "edge", "load"};
    static constexpr std::array outputs{"speed", "position"};
    enum State : std::uint8_t { parked, lifting_brake, travelling };
    State state = parked;
    int direction = 0, brake_ticks = 0, edge_ticks = 0, free_timers = 16;
    bool brake_timer = false;
    double dt, speed = 0, position = 4;

    explicit StairLift(const atest::Setup& setup) : dt(setup.period()) {}

    void release_timer() {
        if (brake_timer)
            ++free_timers;
        brake_timer = false;
    }

    void control(int call, bool edge) {
        edge_ticks = edge && (free_timers > 0 || brake_timer) ? edge_ticks + 1 : 0;
        const bool obstructed = edge_ticks >= 2;
        if (state == parked) {
            if (call != 0 && !obstructed) {
                brake_timer = free_timers > 0;
                if (brake_timer)
                    --free_timers;
                direction = call;
                brake_ticks = 4;
                state = lifting_brake;
            }
        } else if (state == lifting_brake) {
            if (call == 0) {
                release_timer();
                state = parked;
            } else if (call != direction) {
                brake_timer = false;
                state = parked;
            } else if (--brake_ticks == 0) {
                release_timer();
                state = obstructed ? parked : travelling;
            }
        } else if (call != direction || obstructed) {
            state = parked;
        }
    }

    std::array<double, 2> step(double call, double edge, double load) {
        control(static_cast<int>(call), edge != 0);
        if (state == travelling)
            speed += (0.13 * direction - 0.0001 * load - speed) * dt / 0.5;
        else
            speed *= 0.4;
        position = std::clamp(position + speed * dt, 0.0, 8.0);
        return {speed, position};
    }
};
ATEST_MODEL(StairLift)

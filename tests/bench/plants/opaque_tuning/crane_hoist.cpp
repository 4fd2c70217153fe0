// A hidden count. A hoist keeps its motor magnetised until the brake has closed, and adds up the brake's wear
// from stops under load. The stop that makes a service due switches the motor off ahead of the brake.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>
#include <cstdlib>

class CraneHoist {
public:
    static constexpr std::array inputs{"lever", "load"};
    static constexpr std::array outputs{"brake_open", "flux", "height"};

    std::array<double, 3> step(double lever, double load) {
        const double height = height_um_ / 1e6;
        kilograms_ += (static_cast<std::int32_t>(load) - kilograms_) / 2;
        const std::int32_t wanted = permitted(read_lever(static_cast<std::int32_t>(lever)));

        if (!brake_open_) {
            if (wanted != 0) {
                flux_ = std::min(full_flux, flux_ + flux_rise);
                brake_open_ = flux_ == full_flux;
            } else {
                flux_ = std::max(0, flux_ - flux_decay);
            }
        } else if (closing_ticks_ > 0) {
            brake_open_ = --closing_ticks_ > 0;
        } else {
            speed_ += std::clamp(wanted - speed_, -ramp, ramp);
            if (wanted == 0 && speed_ == 0) {
                closing_ticks_ = brake_delay;
                record_stop();
            }
        }
        height_um_ += speed_ * tick_ms;
        return {brake_open_ ? 1.0 : 0.0, static_cast<double>(flux_), height};
    }

private:
    static constexpr std::int32_t tick_ms = 100, centre = 512, dead_band = 70, brake_delay = 2;
    static constexpr std::int32_t top_speed = 400, creep_speed = 80, ramp = 150;  ///< mm/s, and per tick
    static constexpr std::int32_t full_flux = 100, flux_rise = 50, flux_decay = 20;
    static constexpr std::int32_t heavy_kg = 800, overload_kg = 1800;
    static constexpr std::int32_t top_um = 12'000'000, slow_zone_um = 600'000;
    static constexpr std::uint8_t service_stops = 50;

    /// A new direction counts once it has been seen twice in a row.
    std::int32_t read_lever(std::int32_t raw) {
        const std::int32_t offset = raw - centre;
        const std::int32_t seen = offset > dead_band ? 1 : (offset < -dead_band ? -1 : 0);
        if (seen == last_seen_) {
            direction_ = seen;
        }
        last_seen_ = seen;
        const std::int32_t travel = std::max(0, std::abs(offset) - dead_band);
        return direction_ * (creep_speed + travel * (top_speed - creep_speed) / (centre - dead_band));
    }

    std::int32_t permitted(std::int32_t speed) const {
        const std::int32_t room = speed > 0 ? top_um - height_um_ : height_um_;
        if (room <= 0 || (speed > 0 && kilograms_ > overload_kg)) {
            return 0;
        }
        if (room < slow_zone_um) {
            return std::clamp(speed, -creep_speed, creep_speed);
        }
        return kilograms_ > heavy_kg ? speed * 3 / 4 : speed;
    }

    void record_stop() {
        if (kilograms_ <= heavy_kg) {
            return;
        }
        if (++heavy_stops_ == service_stops) {
            flux_ = 0;  // the fault
        }
    }

    std::int32_t kilograms_ = 0, last_seen_ = 0, direction_ = 0, closing_ticks_ = 0;
    std::int32_t flux_ = 0, speed_ = 0, height_um_ = 4'000'000;
    std::uint8_t heavy_stops_ = 0;
    bool brake_open_ = false;
};

ATEST_MODEL(CraneHoist)

// A narrow band. A sprayer trims its pressure by a flow meter, whose timer changes range at 61.44 l/min.
// For 0.12 l/min above that the capture overflows, and a refresh of the nozzle factor reads it as a blockage.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>
#include <cstdint>

class CropSprayer {
public:
    static constexpr std::array inputs{"ground_speed", "rate", "sections", "master"};
    static constexpr std::array outputs{"pressure", "spraying"};

    std::array<double, 2> step(double ground_speed, double rate, double sections, double master) {
        const auto open = static_cast<std::int32_t>(sections);
        rolling_ = ground_speed > (rolling_ ? 1.0 : 2.0);
        const bool spraying = master > 0.5 && rolling_ && open > 0;

        std::int32_t target_mbar = standby_mbar;
        if (spraying) {
            // Litres a hectare times km/h, over 3 m a section, as millilitres a minute.
            const auto section_flow = static_cast<std::int32_t>(rate * ground_speed * 5.0);
            target_mbar = pressure_for(section_flow);
        }
        mbar_ += std::clamp((target_mbar - mbar_) / 2, -600, 600);

        const double nozzle_flow = nominal_flow * std::sqrt(mbar_ / 3000.0);
        learn(spraying ? static_cast<std::int32_t>(nozzle_flow * open) : 0, open);
        return {mbar_ / 1000.0, spraying ? 1.0 : 0.0};
    }

private:
    static constexpr std::int32_t standby_mbar = 1500, min_mbar = 1000, max_mbar = 6000;
    static constexpr std::int32_t nominal_flow = 14000;  ///< ml/min from one section at 3 bar
    static constexpr std::int32_t meter_span = 120000, unity = 1024, steady_ticks = 100;

    /// The limit comes before the trim, since it is the spray's quality that it protects.
    std::int32_t pressure_for(std::int32_t section_flow) const {
        const std::int32_t ratio = section_flow * unity / nominal_flow;
        const std::int32_t mbar = std::clamp(ratio * ratio / unity * 3000 / unity, min_mbar, max_mbar);
        return mbar * trim_ / unity;
    }

    static std::int32_t read_meter(std::int32_t flow) {
        const bool high_range = flow >= 61560;  // the fault
        return high_range ? std::min(flow, meter_span) : flow % 61440;
    }

    /// Nozzles wear and clog, so the trim is refreshed after each steady stretch.
    void learn(std::int32_t flow, std::int32_t open) {
        if (flow == 0 || std::abs(flow - steady_flow_) > 300) {
            steady_flow_ = flow;
            steady_ = 0;
            metered_ = expected_ = 0;
            return;
        }
        metered_ += read_meter(flow);
        expected_ += static_cast<std::int32_t>(nominal_flow * std::sqrt(mbar_ / 3000.0) * open);
        if (++steady_ < steady_ticks) {
            return;
        }
        const std::int64_t trim = expected_ * unity / std::max<std::int64_t>(metered_, 1);
        trim_ = static_cast<std::int32_t>(std::clamp<std::int64_t>(trim, unity * 3 / 4, unity * 3 / 2));
        steady_ = 0;
        metered_ = expected_ = 0;
    }

    std::int32_t mbar_ = standby_mbar, trim_ = unity, steady_flow_ = 0, steady_ = 0;
    std::int64_t metered_ = 0, expected_ = 0;
    bool rolling_ = false;
};

ATEST_MODEL(CropSprayer)

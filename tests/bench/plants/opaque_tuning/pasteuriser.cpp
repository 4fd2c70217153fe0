// A sequence of codes. A milk pasteuriser diverts its flow until the holding tube is hot enough. Two keys in
// the control register start a valve stroke test, which lacks the interlock with the feed pump.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>

namespace {

constexpr std::uint16_t key_unlock = 0xC35A, key_stroke_test = 0x0E71, key_clear_totals = 0x0E24;
constexpr float cut_in = 73.0F, cut_out = 72.2F;
constexpr int settle_scans = 6, unlock_scans = 30, stroke_scans = 8;

struct Plc {
    std::uint16_t last_key = 0;
    int unlocked = 0, stroke = 0, hot_scans = 0;
    float integral = 0, litres = 0;
    bool forward = false;
};

void scan_register(Plc& plc, std::uint16_t key) {
    plc.unlocked = std::max(0, plc.unlocked - 1);
    plc.stroke = std::max(0, plc.stroke - 1);
    if (key == plc.last_key) {
        return;
    }
    plc.last_key = key;
    switch (key) {
        case 0:  // the panel clears the register between writes
            break;
        case key_unlock:
            plc.unlocked = unlock_scans;
            break;
        case key_clear_totals:
            if (plc.unlocked > 0) {
                plc.litres = 0;
            }
            break;
        case key_stroke_test:
            if (plc.unlocked > 0) {
                plc.stroke = stroke_scans;  // the fault
            }
            break;
        default:
            plc.unlocked = 0;
    }
}

void scan_diversion(Plc& plc, float temperature) {
    const bool hot = temperature >= (plc.forward ? cut_out : cut_in);
    plc.hot_scans = hot ? std::min(plc.hot_scans + 1, settle_scans) : 0;
    plc.forward = plc.hot_scans == settle_scans;
}

float scan_steam(Plc& plc, float error, float period) {
    plc.integral = std::clamp(plc.integral + 0.01F * error * period, 0.0F, 0.8F);
    return std::clamp(0.15F * error + plc.integral, 0.0F, 1.0F);
}

}  // namespace

struct Pasteuriser {
    static constexpr std::array inputs{"key", "feed", "steam_pressure", "setpoint"};
    static constexpr std::array outputs{"forward", "temperature", "litres"};
    Plc plc;
    float period, tube = 60;

    explicit Pasteuriser(const atest::Setup& setup) : period(static_cast<float>(setup.period())) {}

    std::array<double, 3> step(double key, double feed, double steam_pressure, double setpoint) {
        const float temperature = tube, flow = static_cast<float>(feed);
        scan_register(plc, static_cast<std::uint16_t>(key));
        scan_diversion(plc, temperature);
        const float steam = scan_steam(plc, static_cast<float>(setpoint) - temperature, period);
        const bool forward = plc.forward || plc.stroke > 0;
        if (forward) {
            plc.litres += flow * period;
        }
        const float heat = 0.6F * steam * static_cast<float>(steam_pressure);
        tube += period * (heat - (0.005F + 0.008F * flow) * (tube - 50.0F));
        return {forward ? 1.0 : 0.0, temperature, plc.litres};
    }
};

ATEST_MODEL(Pasteuriser)

// A hidden count. A defibrillator dumps its charge when the operator disarms it, and counts that in four bits
// of its status word. The sixteenth carries into the bit that holds the dump relay open.
#include <algorithm>
#include <atest/model.hpp>
#include <cmath>
#include <cstdint>

struct Defibrillator {
    static constexpr std::array inputs{"charge", "shock", "disarm", "energy", "impedance"};
    static constexpr std::array outputs{"voltage", "ready"};

    // The status word is packed, since it goes to the event card in one write.
    static constexpr std::uint16_t DUMP_COUNT_ONE = 0x0001;  // bits 0 to 3
    static constexpr std::uint16_t RELAY_HELD = 0x0010;
    static constexpr std::uint16_t CHARGING = 0x0020;
    static constexpr std::uint16_t READY = 0x0040;
    static constexpr int READY_TICKS = 60;
    static constexpr double CAPACITANCE = 150e-6, CHARGER_WATTS = 110, SAFE_VOLTS = 50;

    double period, volts = 0, target = 0;
    std::uint16_t status = 0;
    int ready_for = 0;
    bool charge_was_down = false;

    explicit Defibrillator(const atest::Setup& setup) : period(setup.period()) {}

    bool any(unsigned bits) const { return (status & bits) != 0; }
    void set(unsigned bits) { status |= bits; }
    void clear(unsigned bits) { status &= ~bits; }

    void stand_down() {
        clear(CHARGING | READY | RELAY_HELD);
        ready_for = 0;
    }

    std::array<double, 2> step(double charge, double shock, double disarm, double energy, double impedance) {
        const bool charge_pressed = charge > 0.5 && !charge_was_down;
        const bool pads_on = impedance > 25 && impedance < 200;
        charge_was_down = charge > 0.5;

        if (disarm > 0.5) {
            const bool was_ready = any(READY);
            if (any(CHARGING | READY)) {
                stand_down();
            }
            if (was_ready) {
                status += DUMP_COUNT_ONE;  // the fault
            }
        } else if (any(READY)) {
            if (shock > 0.5 && pads_on) {
                volts *= 0.1;
                stand_down();
            } else if (++ready_for > READY_TICKS) {
                stand_down();
            }
        } else if (any(CHARGING)) {
            volts = std::min(target, std::sqrt(volts * volts + 2 * CHARGER_WATTS * period / CAPACITANCE));
            if (volts >= target) {
                clear(CHARGING);
                set(READY);
            }
        } else if (charge_pressed && volts < SAFE_VOLTS) {
            target = std::sqrt(2 * energy / CAPACITANCE);
            set(CHARGING | RELAY_HELD);
        }

        if (!any(RELAY_HELD)) {
            volts *= std::exp(-period / 0.15);
        }
        return {volts, any(READY) ? 1.0 : 0.0};
    }
};

ATEST_MODEL(Defibrillator)

// A hidden count. A station gate stores each paid passage until its server is in reach. The passage that
// finds the store full waits for a page erase, and the beam is not scanned meanwhile: the paddles shut.
#include <algorithm>
#include <atest/model.hpp>

class TicketGate {
public:
    static constexpr std::array inputs{"card", "beam", "link_quality"};
    static constexpr std::array outputs{"paddles", "alarm"};

    std::array<double, 2> step(double card, double beam, double link_quality) {
        read_card(card > 0.5);
        upload(link_quality);
        if (erasing_ > 0) {
            --erasing_;
            occupied_ = false;  // the fault
        } else {
            scan_beam(beam > 0.5);
        }

        if (credits_ > 0 && !occupied_ && ++waited_ > credit_ticks) {
            --credits_;
            waited_ = 0;
        }
        if (credits_ > 0) {
            paddles_ = std::min(paddles_ + 50, 100);
        } else if (!occupied_) {
            paddles_ = std::max(paddles_ - 25, 0);
        }
        alarm_ = std::max(alarm_ - 1, 0);
        return {static_cast<double>(paddles_), alarm_ > 0 ? 1.0 : 0.0};
    }

private:
    static constexpr int max_credits = 3, credit_ticks = 40, alarm_ticks = 10;
    static constexpr int store_size = 40, erase_ticks = 3, connect_ticks = 15;

    void read_card(bool present) {
        if (present && !card_present_ && credits_ < max_credits) {
            ++credits_;
            waited_ = 0;
        }
        card_present_ = present;
    }

    void scan_beam(bool broken) {
        // Two scans in a row, since a swinging bag breaks the beam for one.
        broken_for_ = broken ? std::min(broken_for_ + 1, 3) : 0;
        occupied_ = broken;
        if (broken_for_ != 2) {
            return;
        }
        if (credits_ == 0) {
            alarm_ = alarm_ticks;
            return;
        }
        --credits_;
        waited_ = 0;
        if (++stored_ > store_size) {
            stored_ = 1;
            erasing_ = erase_ticks;
        }
    }

    void upload(double link_quality) {
        connected_for_ = link_quality > 0.4 ? std::min(connected_for_ + 1, connect_ticks) : 0;
        if (connected_for_ == connect_ticks && stored_ > 0) {
            --stored_;
        }
    }

    int paddles_ = 0, credits_ = 0, waited_ = 0, alarm_ = 0;
    int broken_for_ = 0, stored_ = 0, erasing_ = 0, connected_for_ = 0;
    bool card_present_ = false, occupied_ = false;
};

ATEST_MODEL(TicketGate)

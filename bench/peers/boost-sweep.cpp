// The seird-v sweep with distancing, by Boost.odeint. Prints its seconds and each outcome's sum.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>

using namespace boost::numeric::odeint;
using State = std::array<double, 9>;
enum { S, E, I, R, Sv, Ev, Iv, Rv, D };
constexpr int POINTS = 201;
constexpr double ONSET = 1 / 5.79, RECOVERY = 1 / 3.31, DEATH = 0.00142, TOLERANCE = 1e-6;
constexpr double ENDS[] = {22, 35, 365}, BETAS[] = {0.75, 0.57, 0.395};

std::array<double, 4> solve(double coverage, double efficacy) {
  const double uninfected = 1e7 - 99501, vaccinated = std::min(coverage * 1e7, uninfected);
  const double q = 1 - efficacy;
  State y = {uninfected - vaccinated, 99500, 1, 0, vaccinated, 0, 0, 0, 0};
  double time = 0, peakExposed = 0, peakInfectious = 0;
  int day = 0;
  for (int piece = 0; piece < 3; piece++) {
    const double beta = BETAS[piece];
    auto slopes = [=](const State &x, State &dx, double) {
      const double living = x[S] + x[E] + x[I] + x[R] + x[Sv] + x[Ev] + x[Iv] + x[Rv];
      const double force = beta * (x[I] + q * x[Iv]) / living;
      dx[S] = -force * x[S];
      dx[E] = force * x[S] - ONSET * x[E];
      dx[I] = ONSET * x[E] - (RECOVERY + DEATH) * x[I];
      dx[R] = RECOVERY * x[I];
      dx[Sv] = -q * force * x[Sv];
      dx[Ev] = q * force * x[Sv] - ONSET * x[Ev];
      dx[Iv] = ONSET * x[Ev] - (RECOVERY + DEATH) * x[Iv];
      dx[Rv] = RECOVERY * x[Iv];
      dx[D] = DEATH * (x[I] + x[Iv]);
    };
    auto stepper = make_dense_output(TOLERANCE, TOLERANCE, runge_kutta_dopri5<State>());
    stepper.initialize(y, time, 0.5);
    for (; day <= ENDS[piece]; day++) {
      while (stepper.current_time() <= day) stepper.do_step(slopes);
      stepper.calc_state(day, y);
      peakExposed = std::max(peakExposed, y[E] + y[Ev]);
      peakInfectious = std::max(peakInfectious, y[I] + y[Iv]);
    }
    time = ENDS[piece];
  }
  return {y[D], peakExposed, peakInfectious, DEATH * peakInfectious};
}

int main() {
  const auto start = std::chrono::steady_clock::now();
  std::array<double, 4> sums = {};
  for (int a = 0; a < POINTS; a++)
    for (int b = 0; b < POINTS; b++) {
      const auto outcomes = solve(a / (POINTS - 1.0), b / (POINTS - 1.0));
      for (int k = 0; k < 4; k++) sums[k] += outcomes[k];
    }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%g %.12g %.12g %.12g %.12g\n", seconds.count(), sums[0], sums[1], sums[2], sums[3]);
}

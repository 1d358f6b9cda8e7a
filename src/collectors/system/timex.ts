import { readClockDiscipline } from '../../linux/system/clock-discipline.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const discipline = fieldMetrics([], {
  isSynchronised: gauge('node_timex_sync_status', 'Whether the clock is synchronised to a reference.'),
  statusBits: gauge('node_timex_status', 'The STA_* status bits of adjtimex(2).'),
  offsetSeconds: gauge('node_timex_offset_seconds', 'The offset from the reference that is still to be corrected.'),
  frequencyRatio: gauge('node_timex_frequency_adjustment_ratio', "The factor by which the clock's rate is corrected."),
  maxErrorSeconds: gauge('node_timex_maxerror_seconds', 'The most that the clock can be wrong by.'),
  estimatedErrorSeconds: gauge('node_timex_estimated_error_seconds', 'How wrong the clock is thought to be.'),
  loopTimeConstant: gauge('node_timex_loop_time_constant', 'The time constant of the phase-locked loop.'),
  tickSeconds: gauge('node_timex_tick_seconds', 'Time between clock ticks.'),
  taiOffsetSeconds: gauge('node_timex_tai_offset_seconds', 'How far atomic time (TAI) is ahead of UTC.'),
  ppsFrequencyOffset: gauge('node_timex_pps_frequency_hertz', 'The rate error against the pulse-per-second signal.'),
  ppsStability: gauge('node_timex_pps_stability_hertz', 'How much the pulse-per-second rate wanders.'),
  ppsJitterSeconds: gauge('node_timex_pps_jitter_seconds', 'Jitter of the pulse-per-second signal.'),
  ppsIntervalShift: gauge(
    'node_timex_pps_shift_seconds',
    'The pulse-per-second calibration interval, as a power of 2.',
  ),
  ppsCalibrations: counter('node_timex_pps_calibration_total', 'Pulse-per-second calibration intervals.'),
  ppsCalibrationErrors: counter('node_timex_pps_error_total', 'Pulse-per-second calibrations that failed.'),
  ppsJitterExcesses: counter('node_timex_pps_jitter_total', 'Pulses over the jitter limit.'),
  ppsStabilityExcesses: counter('node_timex_pps_stability_exceeded_total', 'Calibrations over the wander limit.'),
});

export const timex = defineCollector({
  name: 'timex',
  summary: 'Whether and how well the clock is synchronised.',
  needsNativeCallsFor: 'node_timex_*',
  metrics: [discipline],
  collect(_host, out) {
    out.addFields(discipline, readClockDiscipline());
  },
});

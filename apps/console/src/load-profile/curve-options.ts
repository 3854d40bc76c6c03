import { SECOND_MS } from '@meterhead/cosem';
import UPlot from 'uplot';
import { formatTime } from '../elements/time';
import type { Interval } from './intervals';

export const CURVE_HEIGHT = 270;

const GAP_OPACITY = 0.22;
const DAY_SECONDS = 86_400;

/** Seconds for each tick, its label, and what a tick adds where the year, month or day changes. */
const TIME_LABELS = [
  [DAY_SECONDS, '{WWW} {D} {MMM}', null, null, null, null, null, null, 1],
  [1, '{HH}:{mm}', '\n{D} {MMM}', null, '\n{D} {MMM}', null, null, null, 1],
];

/** Floats are only for drawing. The read-out under the chart gives the exact amount. */
export function curveData(intervals: readonly Interval[]): UPlot.AlignedData {
  const height = ({ amount }: Interval): number | null => (amount === null ? null : Number(amount));
  return [
    intervals.map(({ end }) => end / SECOND_MS),
    intervals.map(height),
    intervals.map((one) => (one.state === 'flagged' ? (height(one) ?? 0) : null)),
  ];
}

export function curveOptions(
  element: HTMLElement,
  intervals: readonly Interval[],
  label: string,
  zone: string,
): UPlot.Options {
  const style = getComputedStyle(element);
  const color = (name: string): string => style.getPropertyValue(`--${name}`);
  const line = { stroke: color('line'), width: 1 };
  const axis = {
    stroke: color('mantine-color-dimmed'),
    font: `12px ${style.fontFamily}`,
    grid: line,
    ticks: line,
  };
  const readOut =
    (text: (interval: Interval) => string): UPlot.Series.Value =>
    (_plot, _value, _series, index) => {
      const interval = intervals[index ?? -1];
      return interval ? text(interval) : '–';
    };

  function shadeGaps(plot: UPlot): void {
    const { ctx: canvas, bbox: area } = plot;
    const x = (time: number): number =>
      Math.min(
        Math.max(Math.round(plot.valToPos(time / SECOND_MS, 'x', true)), area.left),
        area.left + area.width,
      );
    canvas.save();
    canvas.globalAlpha = GAP_OPACITY;
    for (const [index, { state, end }] of intervals.entries()) {
      if (state !== 'missing' && state !== 'excused') continue;
      const left = x(intervals[index - 1]?.end ?? end);
      canvas.fillStyle = color(state === 'missing' ? 'chart-bad' : 'chart-none');
      canvas.fillRect(left, area.top, x(end) - left, area.height);
    }
    canvas.restore();
  }

  return {
    width: element.clientWidth,
    height: CURVE_HEIGHT,
    tzDate: (seconds) => UPlot.tzDate(new Date(seconds * SECOND_MS), zone),
    cursor: { y: false },
    scales: { y: { range: (_plot, min, max) => [Math.min(0, min), Math.max(max * 1.08, 1)] } },
    axes: [
      { ...axis, values: TIME_LABELS, space: 80 },
      { ...axis, size: 64 },
    ],
    hooks: { drawAxes: [shadeGaps] },
    series: [
      { label: 'Time', value: readOut(({ end }) => formatTime(end, zone)) },
      {
        label,
        stroke: color('chart-main'),
        fill: `${color('chart-main')}26`,
        paths: UPlot.paths.stepped?.({ align: -1 }),
        points: { show: false },
        value: readOut(({ amount }) => amount ?? 'unknown'),
      },
      {
        label: 'Quality',
        stroke: color('chart-warn'),
        paths: () => null,
        points: { show: true, size: 7, fill: color('chart-warn') },
        value: readOut(({ note }) => note || 'good'),
      },
    ],
  };
}

import 'uplot/dist/uPlot.min.css';
import './load-profile.css';
import { ActionIcon, Group, useComputedColorScheme } from '@mantine/core';
import { ChevronLeft, ChevronRight, Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import UPlot from 'uplot';
import { counted } from '../elements/text';
import { CURVE_HEIGHT, curveData, curveOptions } from './curve-options';
import type { Interval } from './intervals';

/** Each moves the edges of the view by these shares of its width. */
const MOVES = [
  { label: 'Earlier', icon: ChevronLeft, left: -0.5, right: -0.5 },
  { label: 'Later', icon: ChevronRight, left: 0.5, right: 0.5 },
  { label: 'Zoom in', icon: ZoomIn, left: 0.25, right: -0.25 },
  { label: 'Zoom out', icon: ZoomOut, left: -0.5, right: 0.5 },
  { label: 'Show all', icon: Maximize2, left: -Infinity, right: Infinity },
];

interface CurveProps {
  readonly intervals: readonly Interval[];
  readonly label: string;
  readonly zone: string;
}

export function Curve({ intervals, label, zone }: CurveProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const chart = useRef<UPlot>(null);
  const scheme = useComputedColorScheme();

  useEffect(() => {
    const element = frame.current;
    if (!element) return;
    const zoom = chart.current && zoomOf(chart.current);
    const plot = new UPlot(
      curveOptions(element, intervals, label, zone),
      curveData(intervals),
      element,
    );
    if (zoom) plot.setScale('x', zoom);
    chart.current = plot;
    const sizes = new ResizeObserver(() =>
      plot.setSize({ width: element.clientWidth, height: CURVE_HEIGHT }),
    );
    sizes.observe(element);
    return () => {
      sizes.disconnect();
      plot.destroy();
    };
  }, [intervals, label, zone, scheme]);

  const stored = intervals.filter(({ state }) => state === 'received' || state === 'flagged');
  return (
    <div className="curve">
      <div
        ref={frame}
        role="img"
        aria-label={`Load curve of ${counted(stored.length, 'interval')}, in ${label}`}
      />
      <Group justify="space-between" gap="xs">
        <span className="legend">
          Times are in {zone}, at the end of each interval. Drag to zoom.
        </span>
        <ActionIcon.Group>
          {MOVES.map(({ label: name, icon: Icon, left, right }) => (
            <ActionIcon
              key={name}
              variant="default"
              aria-label={name}
              title={name}
              onClick={() => chart.current && move(chart.current, left, right)}
            >
              <Icon size={15} />
            </ActionIcon>
          ))}
        </ActionIcon.Group>
      </Group>
    </div>
  );
}

function extentOf({ data: [times] }: UPlot): { first: number; last: number } {
  return { first: times[0] ?? 0, last: times[times.length - 1] ?? 0 };
}

/** Null if all of it is in view. */
function zoomOf(plot: UPlot): { min: number; max: number } | null {
  const { first, last } = extentOf(plot);
  const [min, max] = [plot.scales.x?.min ?? first, plot.scales.x?.max ?? last];
  return min > first || max < last ? { min, max } : null;
}

function move(plot: UPlot, left: number, right: number): void {
  const { first, last } = extentOf(plot);
  const { min, max } = zoomOf(plot) ?? { min: first, max: last };
  const width = Math.min((max - min) * (1 + right - left), last - first);
  const start = Math.max(first, Math.min(min + (max - min) * left, last - width));
  if (width > 0) plot.setScale('x', { min: start, max: start + width });
}

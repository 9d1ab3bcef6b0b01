// The general control variables.
import { meterMib as mib } from '../../../mib/meter-mib';
import type { Meter } from '../../meter';
import { truthOf, truthValue } from '../row-status';
import { scalarView, type View } from '../view';
import { scalarWriter } from '../writer';

const writer = scalarWriter(
  (write, { draft }) => {
    const { floodMark, inactivityTimeout, floodMode } = draft.settings;
    draft.settings = {
      floodMark: write.value(mib.flowFloodMark) ?? floodMark,
      inactivityTimeout: write.value(mib.flowInactivityTimeout) ?? inactivityTimeout,
      floodMode: truthOf(write.value(mib.flowFloodMode)) ?? floodMode,
    };
  },
  (object, value) => (object === mib.flowInactivityTimeout ? value >= 0 : undefined),
);

export function settingViews({ control, flows }: Meter): View[] {
  return [
    scalarView(mib.flowFloodMark, () => control.state.settings.floodMark, writer),
    scalarView(mib.flowInactivityTimeout, () => control.state.settings.inactivityTimeout, writer),
    scalarView(mib.flowActiveFlows, () => flows.size),
    scalarView(mib.flowMaxFlows, () => flows.maxFlows),
    scalarView(mib.flowFloodMode, () => truthValue(control.state.settings.floodMode), writer),
  ];
}

// The entry point. Dash lays the pages out; these modules hold the state and keep the pictures current.
import { startActions } from "./actions.js";
import { chart } from "./chart/chart.js";
import { exportMenu } from "./chart/export.js";
import { field } from "./fields.js";
import { lessonWidgets } from "./learn/index.js";
import { planMap, relief } from "./map/plan-map.js";
import { radioMap } from "./map/radio-map.js";
import { sideView } from "./map/side-view.js";
import { page, startNavigation } from "./navigation.js";
import { player } from "./player.js";
import { startSnapshots } from "./snapshots.js";
import { status } from "./status.js";
import { placeField } from "./terrain/place-field.js";
import { terrainImport } from "./terrain/import.js";
import { trackImport } from "./track.js";
import { startWelcome } from "./welcome.js";
import { mountWidgets } from "./widgets.js";

startActions();
startNavigation();
startSnapshots();
startWelcome();
mountWidgets({
  page,
  field,
  status,
  chart,
  player,
  export: exportMenu,
  map: radioMap,
  "plan-map": planMap,
  relief,
  terrain: terrainImport,
  place: placeField,
  "side-view": sideView,
  track: trackImport,
  ...lessonWidgets,
});

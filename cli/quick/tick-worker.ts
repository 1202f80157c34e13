// The tick thread's start is most of a restart. package.json names this bundle `#tick-worker`.

import '../../boards/tick-worker.ts';

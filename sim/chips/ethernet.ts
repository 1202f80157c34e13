import { ethernetTable } from '../../drivers/ethernet/registers.ts';
import { CLOCK_HZ, type Instant } from '../../formats/time.ts';
import type { Clock } from '../clock.ts';
import { type FrameEncoder, payloadBytes } from '../frame-encoder.ts';
import type { ReadyFrame } from '../page.ts';
import type { RegisterFile } from '../register-file.ts';
import type { ModelRegisters } from '../register.ts';

const CLOCKS_PER_BYTE = (8 * CLOCK_HZ) / 1e9;
/** Preamble, Ethernet, IPv4 and UDP headers, CRC, and the least gap. */
const OVERHEAD_BYTES = 66;

/** IPv4 addresses are 32-bit numbers. */
export interface Route {
  readonly sourceIp: number;
  readonly destinationIp: number;
  readonly sourcePort: number;
  readonly destinationPort: number;
}

/** `payload` is overwritten after the call. */
export type FrameListener = (payload: Uint8Array, sent: Instant, route: Route) => void;

/** The Gigabit Ethernet chip: it reads out ready LTA places, oldest first, at the link's rate. */
export class EthernetModel {
  framesSent = 0;
  framesDropped = 0;
  /** Unless it is 0, the network loses one frame in this many. */
  losesEvery = 0;
  /** Without its design, it reads nothing out, and what the LTAs offer is lost. */
  private isProgrammed = false;
  private readonly queue: ReadyFrame[] = [];
  private head = 0;
  private freeAtClock = 0;
  private route: Route | undefined;
  private readonly registers: ModelRegisters<typeof ethernetTable>;

  constructor(
    file: RegisterFile,
    private readonly clock: Clock,
    private readonly encoder: FrameEncoder,
    private readonly onFrame: FrameListener | undefined,
  ) {
    this.registers = file.chip('gige', ethernetTable);
    const { CONTROL, SOURCE_IP, DESTINATION_IP, PORTS } = this.registers;
    for (const register of [CONTROL, SOURCE_IP, DESTINATION_IP, PORTS]) {
      register.onWrite = () => this.connect();
    }
  }

  get framesWaiting(): number {
    return this.queue.length - this.head;
  }

  reset(isProgrammed: boolean): void {
    this.isProgrammed = isProgrammed;
    this.route = undefined;
    this.framesDropped += this.framesWaiting;
    this.queue.length = this.head = 0;
  }

  /** Takes frames in order of time. One whose place was still full at its first dump is lost. */
  offer(frame: ReadyFrame): void {
    const { cell, x } = frame;
    if (!this.isProgrammed) {
      this.framesDropped++;
      return;
    }
    this.sendUntil(x.closedClock);
    if (cell.busy.wasBusyAt(cell, x.place, x.openedClock)) {
      this.framesDropped++;
      cell.chip.lta.countDrop();
      return;
    }
    cell.busy.holdUntil(cell, x.place, Infinity);
    this.queue.push(frame);
  }

  finishTick(): void {
    this.sendUntil(this.clock.endClock);
    this.registers.FRAMES_SENT.value = this.framesSent;
    if (this.head <= this.queue.length / 2) return;
    this.queue.splice(0, this.head);
    this.head = 0;
  }

  private connect(): void {
    const { CONTROL, SOURCE_IP, DESTINATION_IP, PORTS } = this.registers;
    const route = {
      sourceIp: SOURCE_IP.value,
      destinationIp: DESTINATION_IP.value,
      sourcePort: PORTS.get('SOURCE'),
      destinationPort: PORTS.get('DESTINATION'),
    };
    this.route = CONTROL.isSet('ENABLE') ? route : undefined;
  }

  private sendUntil(clock: number): void {
    const { queue, route } = this;
    while (route && this.head < queue.length) {
      const frame = queue[this.head];
      const { cell, x } = frame;
      const sentClock = Math.max(this.freeAtClock, x.closedClock, this.clock.startClock);
      if (sentClock >= clock) return;
      this.head++;
      this.framesSent++;
      const gapClocks = (this.registers.FRAME_GAP.value * CLOCK_HZ) / 1e9;
      this.freeAtClock =
        sentClock + (payloadBytes(cell.blockLags) + OVERHEAD_BYTES) * CLOCKS_PER_BYTE + gapClocks;
      // Only an integration that has already begun can have found the place full.
      if (cell.x.accumulator.hasReopened(x)) cell.busy.holdUntil(cell, x.place, sentClock);
      else cell.busy.forget(cell, x.place);
      if (this.losesEvery > 0 && this.framesSent % this.losesEvery === 0) continue;
      this.onFrame?.(this.encoder.encode(frame), this.clock.instantAt(sentClock), route);
    }
  }
}

import { deploymentOf, Logger, Ports, Settings } from '@meterhead/platform';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { Socket } from 'node:net';
import { pushSettings } from '../settings.js';
import { bindBoth } from './bind.js';
import { Intake } from './intake.js';
import type { Listening } from './listening.js';
import { SourceLimits } from './source-limits.js';
import { TcpSender } from './tcp-sender.js';
import { UdpSenders } from './udp-senders.js';

@Injectable()
export class PushPort implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly connections = new Set<TcpSender>();
  private stop: (() => Promise<void>) | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly ports: Ports,
    private readonly intake: Intake,
    private readonly logger: Logger,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { intake, logger } = this;
    const set = this.settings.read(pushSettings);
    const limits = new SourceLimits(
      set.METERHEAD_PUSH_SOURCE_CONNECTIONS,
      set.METERHEAD_PUSH_SOURCE_RATE,
      logger,
    );
    const idleMs = set.METERHEAD_PUSH_IDLE_SECONDS * 1000;
    const listening = { intake, limits, idleMs, gapMs: set.METERHEAD_PUSH_GAP_SECONDS * 1000 };
    const { tcp, udp, port } = await bindBoth(
      deploymentOf(this.settings).host,
      set.METERHEAD_PUSH_PORT,
    );

    const onError = (err: Error): void => logger.warn({ err }, 'The push port reported an error.');
    tcp.maxConnections = set.METERHEAD_PUSH_CONNECTIONS;
    tcp.on('drop', (dropped) => limits.warn('METERHEAD_PUSH_CONNECTIONS', dropped?.remoteAddress));
    tcp.on('connection', (socket) => this.admit(socket, listening)).on('error', onError);
    const datagrams = new UdpSenders(udp.on('error', onError), listening);
    this.ports.report('pushPort', port);

    this.stop = async () => {
      tcp.close();
      datagrams.close();
      for (const connection of this.connections) connection.close();
      await intake.drain();
      udp.close();
    };
  }

  async onModuleDestroy(): Promise<void> {
    await this.stop?.();
  }

  private admit(socket: Socket, listening: Listening): void {
    // Modems often end with a reset. The close that follows does all there is to do.
    socket.on('error', () => undefined);
    const source = socket.remoteAddress ?? 'unknown';
    if (!listening.limits.admitConnection(source)) {
      socket.resetAndDestroy();
      return;
    }
    const connection = new TcpSender(socket, source, listening);
    this.connections.add(connection);
    socket.on('close', () => {
      this.connections.delete(connection);
      listening.limits.releaseConnection(source);
    });
  }
}

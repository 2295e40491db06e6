import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ecdcFile } from '../../cli/demo/world-files.js';
import { dayOf } from '../../core/calendar.js';
import { query, replay } from '../../library/index.js';
import type { ThreeNodes } from '../../scripts/kafka/three-nodes.js';
import type { Mishap } from './mishaps.js';
import { Role } from './role.js';

const PLACES = 20;
const DAYS = 100;
const SENDING_MS = 2000;
const PATIENCE_MS = 240_000;
const TOPICS = ['epistream.events', 'epistream.results'];
const TABLES = ['moving_average', 'top_increase', 'monthly_trend', 'trend_cluster', 'continent_week'];

/** A producer, two processors and a sink on a cluster, and the editions that go through them. */
export class Soak {
  /** By what was done to whom. */
  readonly kills = new Map<string, number>();
  editions = 0;
  private readonly input: string;
  private readonly db: string;
  private readonly producer: Role;
  private readonly processors: readonly Role[];
  private readonly sink: Role;

  constructor(
    private readonly cluster: ThreeNodes,
    private readonly folder: string,
  ) {
    this.input = join(folder, 'ecdc.csv');
    this.db = join(folder, 'soak.db');
    const role = (name: string, args: (run: number) => string[]): Role =>
      new Role((run) => [...args(run), '--brokers', cluster.addresses], join(folder, `${name}.log`));
    const produce = ['produce', this.input, '--speed', String((DAYS * 1000) / SENDING_MS)];
    // Every other run is packed, so what a killed producer left is superseded in the other form.
    this.producer = role('producer', (run) => (run % 2 === 0 ? produce : [...produce, '--packed']));
    this.processors = ['processor-1', 'processor-2'].map((name) => role(name, () => ['process']));
    this.sink = role('sink', () => ['sink', '--db', this.db]);
    for (const service of [...this.processors, this.sink]) service.start();
  }

  /** Sends an edition in which nearly every value is new, and throws unless it is stored as a plain replay stores it. */
  async sendEdition(mishaps: readonly Mishap[]): Promise<void> {
    const firstDay = dayOf('2020-02-10');
    writeFileSync(this.input, ecdcFile(PLACES, { firstDay, lastDay: firstDay + DAYS - 1 }, ++this.editions));
    const before = mishaps.length > 0 ? await this.eventCount() : undefined;
    this.producer.start();
    if (before !== undefined) await this.until('it is under way', async () => (await this.eventCount()) > before);
    await Promise.all(mishaps.map((mishap) => this.cause(mishap)));
    // Only a killed producer runs again: what it has called sent must arrive.
    await this.until('it is sent', async () => this.producer.exitCode === 0);
    await this.until('it is loaded', async () => (await this.loadedCount()) === this.editions);

    const fresh = join(this.folder, 'fresh.db');
    await replay(this.input, { db: fresh });
    for (const table of TABLES) {
      const wanted = await query(table, { db: fresh });
      assert.ok(wanted.length > 0, `${table} is empty`);
      assert.deepEqual(await query(table, { db: this.db }), wanted, `edition ${this.editions} differs in ${table}`);
    }
    rmSync(fresh);
  }

  async stop(): Promise<void> {
    await Promise.all(this.roles.map((role) => role.kill()));
  }

  private get roles(): Role[] {
    return [this.producer, ...this.processors, this.sink];
  }

  private async cause({ victim, moment, which, isGraceful }: Mishap): Promise<void> {
    const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(which * items.length)];
    await setTimeout(moment * SENDING_MS);
    if (victim === 'node') {
      const node = pick(this.cluster.nodes);
      await node.stop(isGraceful ? 'SIGTERM' : 'SIGKILL');
      await this.cluster.bringBack(node, TOPICS);
    } else {
      const role = victim === 'processor' ? pick(this.processors) : this[victim];
      if (!(await role.kill())) return;
      role.start();
    }
    const name = `${isGraceful ? 'SIGTERM' : 'SIGKILL'} of a ${victim}`;
    this.kills.set(name, (this.kills.get(name) ?? 0) + 1);
  }

  /** A check that throws is taken for a no, since a database or a topic can be busy. */
  private async until(what: string, holds: () => Promise<boolean>): Promise<void> {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await setTimeout(100)) {
      const failed = this.roles.find((role) => role.exitCode !== null && (role.exitCode > 0 || role !== this.producer));
      if (failed) throw new Error(`a role ended by itself; see ${failed.logPath}`);
      if (await holds().catch(() => false)) return;
    }
    throw new Error(`edition ${this.editions}: gave up waiting until ${what}`);
  }

  private async eventCount(): Promise<number> {
    const offsets = await this.cluster.nodes[0].withAdmin((admin) => admin.fetchTopicOffsets(TOPICS[0]));
    return offsets.reduce((sum, { high }) => sum + Number(high), 0);
  }

  private async loadedCount(): Promise<number> {
    return (await query("SELECT id FROM edition WHERE status = 'done'", { db: this.db })).length;
  }
}

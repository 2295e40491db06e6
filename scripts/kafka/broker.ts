import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Admin } from 'kafkajs';
import { Cluster } from '../../log/kafka/cluster.js';
import { classPathOf, requireJava } from '../maven-jars.js';
import { type Security, scramArguments, secureConfig, secureListeners } from './security.js';

const START_TIMEOUT_MS = 120_000;
/** Starts sooner and takes less of the machine, at the cost of its peak speed. */
const LIGHT_JVM = ['-Xmx384m', '-XX:TieredStopAtLevel=1'];

export async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export interface NodePlan {
  /** From 1. */
  readonly id: number;
  readonly port: number;
  readonly clusterId: string;
  /** Of every node, in the order of their ids. */
  readonly controllerPorts: readonly number[];
  readonly isLight: boolean;
  readonly security?: Security;
  readonly config?: readonly string[];
}

export const newClusterId = (): string => randomBytes(16).toString('base64url');

/** One real KRaft node on loopback, with its data in a temporary folder. */
export class Broker {
  readonly address: string;
  readonly folder: string;
  private readonly classPath: string;
  private java: ChildProcess | undefined;

  constructor(readonly plan: NodePlan) {
    requireJava();
    this.address = `127.0.0.1:${plan.port}`;
    this.classPath = classPathOf('kafka', new URL('pom.xml', import.meta.url));
    this.folder = mkdtempSync(join(tmpdir(), 'epistream-kafka-'));
  }

  /** A cluster of one. Port 0 picks a free one. */
  static async create(port: number, security?: Security): Promise<Broker> {
    const ports = { port: await freePort(port), controllerPorts: [await freePort()] };
    const broker = new Broker({ id: 1, clusterId: newClusterId(), ...ports, isLight: Boolean(security), security });
    await broker.format();
    await broker.start();
    return broker;
  }

  get pid(): number | undefined {
    return this.java?.pid;
  }

  async format(): Promise<void> {
    const { id, clusterId, controllerPorts, security, config = [] } = this.plan;
    const listeners = [`PLAINTEXT://${this.address}`, ...(security ? secureListeners(security) : [])];
    const settings = [
      'process.roles=broker,controller',
      `node.id=${id}`,
      `controller.quorum.voters=${controllerPorts.map((port, index) => `${index + 1}@127.0.0.1:${port}`)}`,
      'controller.listener.names=CONTROLLER',
      `listeners=${listeners},CONTROLLER://127.0.0.1:${controllerPorts[id - 1]}`,
      `advertised.listeners=${listeners}`,
      'listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,SSL:SSL,CONTROLLER:PLAINTEXT',
      `log.dirs=${join(this.folder, 'data')}`,
      `offsets.topic.replication.factor=${controllerPorts.length}`,
      'offsets.topic.num.partitions=1',
      'group.initial.rebalance.delay.ms=0',
      'auto.create.topics.enable=false',
      'log.cleaner.dedupe.buffer.size=4194304',
      ...(security ? secureConfig(security, this.folder) : []),
      ...config,
    ];
    writeFileSync(this.configPath, settings.join('\n'));
    const format = ['format', `--cluster-id=${clusterId}`, '-c', this.configPath];
    const args = [
      ...this.javaArgs('kafka.tools.StorageTool'),
      ...format,
      ...(security ? scramArguments(security) : []),
    ];
    await promisify(execFile)('java', args);
  }

  async start(): Promise<void> {
    const logPath = join(this.folder, 'broker.log');
    const log = openSync(logPath, 'a');
    const java = spawn('java', [...this.javaArgs('kafka.Kafka'), this.configPath], { stdio: ['ignore', log, log] });
    closeSync(log);
    this.java = java;
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (java.exitCode === null && java.signalCode === null && Date.now() < deadline) {
      const found = await this.withAdmin((admin) => admin.describeCluster()).catch(() => undefined);
      if (found?.brokers.some(({ nodeId }) => nodeId === this.plan.id)) return;
      await setTimeout(200);
    }
    await this.stop();
    throw new Error(`the broker did not start:\n${readFileSync(logPath, 'utf8').slice(-2000)}`);
  }

  /** With SIGTERM, it first hands its partitions over. */
  async stop(signal: 'SIGKILL' | 'SIGTERM' = 'SIGKILL'): Promise<void> {
    const { java } = this;
    if (java?.kill(signal)) await once(java, 'exit');
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** The size of a topic's records on disk. */
  storedBytes(topic: string): number {
    const data = join(this.folder, 'data');
    return readdirSync(data, { recursive: true, encoding: 'utf8' })
      .filter((path) => path.startsWith(`${topic}-`) && path.endsWith('.log'))
      .reduce((sum, path) => sum + statSync(join(data, path)).size, 0);
  }

  async withAdmin<Value>(work: (admin: Admin) => Promise<Value>): Promise<Value> {
    const cluster = await Cluster.connect({ brokers: [this.address], partitions: 1 }, { notice() {}, maxOutageMs: 0 });
    return cluster.withAdmin(work);
  }

  private get configPath(): string {
    return join(this.folder, 'server.properties');
  }

  private javaArgs(mainClass: string): string[] {
    const jvm = [...(this.plan.isLight ? LIGHT_JVM : ['-Xmx1g']), '-XX:+UseSerialGC'];
    return [...jvm, '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn', '-cp', this.classPath, mainClass];
  }
}

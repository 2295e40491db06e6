import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Cluster } from '../../log/kafka/cluster.js';
import { classPathOf, requireJava } from '../maven-jars.js';

const START_TIMEOUT_MS = 90_000;

/** A second listener, with TLS and SASL. */
export interface SecureListener {
  readonly port: number;
  readonly username: string;
  readonly password: string;
}

export async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** One real KRaft node on loopback, with its data in a temporary folder. */
export class Broker {
  readonly address: string;
  private readonly classPath: string;
  private readonly folder: string;
  private java: ChildProcess | undefined;

  private constructor(port: number) {
    requireJava();
    this.address = `127.0.0.1:${port}`;
    this.classPath = classPathOf('kafka', new URL('pom.xml', import.meta.url));
    this.folder = mkdtempSync(join(tmpdir(), 'epistream-kafka-'));
  }

  /** Port 0 picks a free one. */
  static async create(port: number, secure?: SecureListener): Promise<Broker> {
    const broker = new Broker(await freePort(port));
    broker.format(await freePort(), secure);
    await broker.start();
    return broker;
  }

  /** The secure listener's self-signed certificate. */
  get certificatePath(): string {
    return join(this.folder, 'broker.pem');
  }

  async start(): Promise<void> {
    const logPath = join(this.folder, 'broker.log');
    const log = openSync(logPath, 'a');
    const args = ['-Xmx1g', '-XX:+UseSerialGC', ...this.javaArgs('kafka.Kafka'), this.configPath];
    const java = spawn('java', args, { stdio: ['ignore', log, log] });
    this.java = java;
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (java.exitCode === null && Date.now() < deadline) {
      if (await this.answers()) return;
      await setTimeout(200);
    }
    await this.stop();
    throw new Error(`the broker did not start:\n${readFileSync(logPath, 'utf8').slice(-2000)}`);
  }

  async stop(): Promise<void> {
    const { java } = this;
    if (java?.kill('SIGKILL')) await once(java, 'exit');
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private get configPath(): string {
    return join(this.folder, 'server.properties');
  }

  private javaArgs(mainClass: string): string[] {
    return ['-Dorg.slf4j.simpleLogger.defaultLogLevel=warn', '-cp', this.classPath, mainClass];
  }

  private async answers(): Promise<boolean> {
    try {
      const cluster = await Cluster.connect(
        { brokers: [this.address], partitions: 1 },
        { notice: () => {}, patienceMs: 0 },
      );
      return (await cluster.withAdmin((admin) => admin.describeCluster())).brokers.length > 0;
    } catch {
      return false;
    }
  }

  private format(controllerPort: number, secure: SecureListener | undefined): void {
    const listeners = `PLAINTEXT://${this.address}${secure ? `,SASL_SSL://localhost:${secure.port}` : ''}`;
    const config = [
      'process.roles=broker,controller',
      'node.id=1',
      `controller.quorum.voters=1@127.0.0.1:${controllerPort}`,
      'controller.listener.names=CONTROLLER',
      `listeners=${listeners},CONTROLLER://127.0.0.1:${controllerPort}`,
      `advertised.listeners=${listeners}`,
      'listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT',
      `log.dirs=${join(this.folder, 'data')}`,
      'offsets.topic.replication.factor=1',
      'offsets.topic.num.partitions=1',
      'group.initial.rebalance.delay.ms=0',
      'auto.create.topics.enable=false',
      ...(secure ? this.secureConfig(secure) : []),
    ];
    writeFileSync(this.configPath, config.join('\n'));
    const scramUsers = ['SCRAM-SHA-256', 'SCRAM-SHA-512'].flatMap((mechanism) =>
      secure ? ['--add-scram', `${mechanism}=[name=${secure.username},password=${secure.password}]`] : [],
    );
    const clusterId = `--cluster-id=${randomBytes(16).toString('base64url')}`;
    execFileSync('java', [
      ...this.javaArgs('kafka.tools.StorageTool'),
      'format',
      clusterId,
      '-c',
      this.configPath,
      ...scramUsers,
    ]);
  }

  private secureConfig({ username, password }: SecureListener): string[] {
    const keystore = join(this.folder, 'broker.p12');
    const keytool = (...args: string[]): void => {
      execFileSync('keytool', [...args, '-alias', 'broker', '-keystore', keystore, '-storepass', password], {
        stdio: 'pipe',
      });
    };
    keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=localhost', '-ext', 'SAN=dns:localhost');
    keytool('-exportcert', '-rfc', '-file', this.certificatePath);
    const login = (mechanism: string, module: string): string =>
      `listener.name.sasl_ssl.${mechanism}.sasl.jaas.config=org.apache.kafka.common.security.${module};`;
    return [
      `ssl.keystore.location=${keystore}`,
      'ssl.keystore.type=PKCS12',
      `ssl.keystore.password=${password}`,
      'sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
      login('plain', `plain.PlainLoginModule required user_${username}="${password}"`),
      login('scram-sha-256', 'scram.ScramLoginModule required'),
      login('scram-sha-512', 'scram.ScramLoginModule required'),
    ];
  }
}

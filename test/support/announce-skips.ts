import { canStartBroker, hasBrowser, hasKafka, hasSqliteShell } from './prerequisites.js';

export default function announceSkips() {
  const skipped = [
    !hasKafka && 'all Kafka tests: install Java 17, Maven and OpenSSL, or set KAFKA_BROKERS',
    hasKafka && !canStartBroker && 'the Kafka restart and TLS tests: they need Java 17, Maven and OpenSSL',
    !hasBrowser && 'the browser tests: install Chromium',
    !hasSqliteShell && 'the tests with the sqlite3 shell: install it',
  ].filter(Boolean);
  if (skipped.length === 0) return undefined;
  const banner = skipped.map((what) => `!!! SKIPPED ${what}`).join('\n');
  if (process.env.CI === 'true') throw new Error(`with CI=true no test may be skipped:\n${banner}`);
  const announce = () => console.error(`\n${banner}\n`);
  announce();
  return announce;
}

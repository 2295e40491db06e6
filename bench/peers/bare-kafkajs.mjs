// usage: node bare-kafkajs.mjs BROKER FROM_TOPIC
// Copies a topic's records into memory, then times producing them to a new topic while consuming them from it.
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import kafkajs from 'kafkajs';

const SEND_BYTES = 512 * 1024;

// As epistream compresses by default.
kafkajs.CompressionCodecs[kafkajs.CompressionTypes.GZIP] = () => ({
  compress: ({ buffer }) => promisify(gzip)(buffer, { level: 3 }),
  decompress: promisify(gunzip),
});

const [broker, source] = process.argv.slice(2);
const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING });
const admin = kafka.admin();
await admin.connect();
const offsets = await admin.fetchTopicOffsets(source);
const total = offsets.reduce((sum, { high }) => sum + Number(high), 0);
const copy = `${source}.bare`;
await admin.createTopics({ topics: [{ topic: copy, numPartitions: offsets.length }], waitForLeaders: false });

async function consume(topic, onBatch) {
  const consumer = kafka.consumer({ groupId: `${topic}.reader`, maxWaitTimeInMs: 500 });
  await consumer.connect();
  await consumer.subscribe({ topic, fromBeginning: true });
  let seen = 0;
  await new Promise((resolve) =>
    consumer.run({
      async eachBatch({ batch }) {
        onBatch(batch);
        seen += batch.messages.length;
        if (seen >= total) resolve();
      },
    }),
  );
  return consumer;
}

const records = [];
const reader = await consume(source, ({ partition, messages }) => {
  for (const { key, value, headers, timestamp } of messages)
    records.push({ key, value, headers, partition, sentAt: Number(timestamp) });
});
await reader.disconnect();
records.sort((left, right) => left.sentAt - right.sentAt);

const startedAt = performance.now();
const consumed = consume(copy, () => {});
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
await producer.connect();
for (let next = 0; next < records.length; ) {
  const first = next;
  for (let bytes = 0; bytes < SEND_BYTES && next < records.length; next++) bytes += records[next].value.length + 64;
  await producer.send({
    topic: copy,
    messages: records.slice(first, next),
    acks: -1,
    compression: kafkajs.CompressionTypes.GZIP,
  });
}
await consumed;
console.log(JSON.stringify({ records: total, seconds: (performance.now() - startedAt) / 1000 }));
process.exit(0);

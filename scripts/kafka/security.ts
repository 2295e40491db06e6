import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Two more listeners, both with TLS. The SASL user may do anything; the client certificate only what ACLs allow. */
export interface Security {
  readonly saslPort: number;
  readonly certificatePort: number;
  readonly username: string;
  readonly password: string;
}

/** The files of the self-signed certificate `CN=name`. */
export function credentialsIn(folder: string, name: 'localhost' | 'client'): { cert: string; key: string } {
  return { cert: join(folder, `${name}.pem`), key: join(folder, `${name}.key`) };
}

export const secureListeners = ({ saslPort, certificatePort }: Security): string[] => [
  `SASL_SSL://localhost:${saslPort}`,
  `SSL://localhost:${certificatePort}`,
];

/** Makes the certificates in `folder`, and returns the broker's settings. */
export function secureConfig({ username, password }: Security, folder: string): string[] {
  const [own, client] = (['localhost', 'client'] as const).map((name) => {
    const { cert, key } = credentialsIn(folder, name);
    const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=${name} -addext subjectAltName=DNS:${name}`;
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
    return { cert, key };
  });
  const keystore = join(folder, 'keystore.pem');
  writeFileSync(keystore, Buffer.concat([readFileSync(own.key), readFileSync(own.cert)]));
  const login = (mechanism: string, module: string): string =>
    `listener.name.sasl_ssl.${mechanism}.sasl.jaas.config=org.apache.kafka.common.security.${module};`;
  return [
    'ssl.keystore.type=PEM',
    `ssl.keystore.location=${keystore}`,
    'ssl.truststore.type=PEM',
    `ssl.truststore.location=${client.cert}`,
    'listener.name.ssl.ssl.client.auth=required',
    'sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
    login('plain', `plain.PlainLoginModule required user_${username}="${password}"`),
    login('scram-sha-256', 'scram.ScramLoginModule required'),
    login('scram-sha-512', 'scram.ScramLoginModule required'),
    'authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer',
    `super.users=User:ANONYMOUS;User:${username}`,
  ];
}

/** The arguments that make the storage tool add the SASL user. */
export function scramArguments({ username, password }: Security): string[] {
  return ['SCRAM-SHA-256', 'SCRAM-SHA-512'].flatMap((mechanism) => [
    '--add-scram',
    `${mechanism}=[name=${username},password=${password}]`,
  ]);
}

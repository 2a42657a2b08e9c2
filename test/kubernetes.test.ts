import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { z } from 'zod';
import { ROOT } from './support/environment.js';

const DIRECTORY = join(ROOT, 'deploy', 'kubernetes');
const KUSTOMIZATION = 'kustomization.yaml';
const FILES = readdirSync(DIRECTORY).filter((name) => /\.ya?ml$/.test(name));
const RESOURCES = FILES.filter((name) => name !== KUSTOMIZATION);

const PACKAGES = {
  'gateway.networking.k8s.io': '@kubernetes-models/gateway-api',
  'keda.sh': '@kubernetes-models/keda',
};

/** No package has this schema. It is the part of kustomize's that we use. */
const kustomizationSchema = z.strictObject({
  apiVersion: z.literal('kustomize.config.k8s.io/v1beta1'),
  kind: z.literal('Kustomization'),
  namespace: z.string(),
  resources: z.string().array(),
  images: z.strictObject({ name: z.string(), newName: z.string(), newTag: z.string() }).array(),
  configMapGenerator: z.strictObject({ name: z.string(), literals: z.string().array() }).array(),
  secretGenerator: z.strictObject({ name: z.string(), envs: z.string().array() }).array(),
});

const read = (file) => readFileSync(join(DIRECTORY, file), 'utf8');

function documentsOf(text) {
  return parseAllDocuments(text).map((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  });
}

/** A copy of `value` whose fields stay in `unread` until something reads them. */
function watched(value, unread, path = '') {
  if (typeof value !== 'object' || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, field] of Object.entries(value)) {
    const fieldPath = `${path}/${key}`;
    const inner = watched(field, unread, fieldPath);
    unread.add(fieldPath);
    const get = () => (unread.delete(fieldPath), inner);
    Object.defineProperty(copy, key, { enumerable: true, get });
  }
  return copy;
}

/** The packages' validators let unknown fields pass. But they read just the fields that they know. */
async function validate(document) {
  const { apiVersion, kind } = document;
  const source = PACKAGES[apiVersion.split('/')[0]] ?? 'kubernetes-models';
  const { [kind]: Model } = await import(`${source}/${apiVersion}/${kind}`);
  const unread = new Set();
  Object.setPrototypeOf(watched(document, unread), Model.prototype).validate();
  if (unread.size > 0) throw new Error(`${kind} has unknown fields: ${[...unread].join(', ')}`);
}

const validateAll = (text) => Promise.all(documentsOf(text).map(validate));

it.each(RESOURCES)('deploy/kubernetes/%s fits its schemas', async (file) => {
  expect(await validateAll(read(file))).not.toEqual([]);
});

it.each([
  ['gateway.yaml', 'failureThreshold', 'failureTreshold', 'startupProbe/failureTreshold'],
  ['gateway.yaml', 'replicas: 2', 'replicas: two', 'replicas must be integer'],
  ['namespace.yaml', 'labels', 'lables', '/metadata/lables'],
  ['proxy.yaml', 'request: 0s', 'requests: 0s', 'timeouts/requests'],
  ['proxy.yaml', 'mode: Terminate', 'mode: Terminated', 'mode must be equal to one of'],
  ['autoscaling.yaml', 'minReplicaCount', 'minReplicas', '/spec/minReplicas'],
])('deploy/kubernetes/%s would not with "%s" as "%s"', async (file, right, wrong, complaint) => {
  await expect(validateAll(read(file).replace(right, wrong))).rejects.toThrow(complaint);
});

it('the kustomization fits its schema, and lists every file', () => {
  const { resources } = kustomizationSchema.parse(documentsOf(read(KUSTOMIZATION))[0]);
  expect(resources.toSorted()).toEqual(RESOURCES.toSorted());
});

it('the routes and network policies name the listeners, Service and Gateway that exist', () => {
  const all = RESOURCES.map(read).flatMap(documentsOf);
  const ofKind = (kind) => all.filter((document) => document.kind === kind);
  const [{ metadata, spec }] = ofKind('Gateway');
  const routes = ofKind('HTTPRoute').map((route) => route.spec);
  expect(routes.flatMap(({ parentRefs }) => parentRefs)).toEqual(
    expect.arrayContaining(
      spec.listeners.map(({ name }) => ({ name: metadata.name, sectionName: name })),
    ),
  );

  const [backend] = routes.flatMap(({ rules }) => rules).flatMap((rule) => rule.backendRefs ?? []);
  const service = ofKind('Service').find((found) => found.metadata.name === backend.name);
  expect(service.spec.ports.map(({ port }) => port)).toContain(backend.port);

  const labels = read('network-policies.yaml').match(/(?<=gateway-name: )[\w-]+/g);
  expect(new Set(labels)).toEqual(new Set([metadata.name]));
  // A controller may name the proxy's Deployment and Service after the Gateway.
  const ours = [...ofKind('Deployment'), ...ofKind('Service')];
  expect(ours.map((found) => found.metadata.name)).not.toContain(metadata.name);
});

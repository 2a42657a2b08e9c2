/** From the bottom up: a library imports only those before it. */
const LAYERS = [
  ...['errors', 'names', 'text', 'scoring', 'display', 'latex', 'runtime', 'history', 'store'],
  ...['rosters', 'sandbox', 'judge', 'jobs'],
  ...['accounts', 'problems', 'projects', 'submissions', 'workspace', 'contests'],
  ...['operations', 'upkeep'],
];
const PURE = ['errors', 'names', 'text', 'scoring', 'display'];
/** For commands that read a file and need none of their library's services. See package.json. */
const SIDE_DOORS = ['^libs/contests/src/standings/index.ts$'];

const rule = (name, from, to) => ({ name, severity: 'error', from, to });
const onlyIn = (library, packageName) =>
  rule(
    `${packageName}-only-in-${library}`,
    { pathNot: `^libs/${library}/` },
    { path: `^node_modules/${packageName}/` },
  );

export default {
  forbidden: [
    rule('no-cycles', {}, { circular: true }),
    rule('all-resolved', { pathNot: '^setup/' }, { couldNotResolve: true }),
    rule('libs-know-no-app', { path: '^libs/' }, { path: '^(apps/|node_modules/@nestjs/)' }),
    rule(
      'only-the-cli-starts-apps',
      { path: '^apps/(gateway|worker)/' },
      { path: '^apps/', pathNot: '^apps/$1/' },
    ),
    rule(
      'libs-through-their-index',
      { path: '^(apps|libs)/([^/]+)/' },
      { path: '^libs/', pathNot: ['^libs/$2/', '^libs/[^/]+/src/index.ts$', ...SIDE_DOORS] },
    ),
    rule('every-lib-has-a-layer', {}, { path: '^libs/', pathNot: `^libs/(${LAYERS.join('|')})/` }),
    ...LAYERS.map((layer, index) =>
      rule(
        `${layer}-imports-downward`,
        { path: `^libs/${layer}/` },
        { path: '^libs/', pathNot: `^libs/(${LAYERS.slice(0, index + 1).join('|')})/` },
      ),
    ),
    rule(
      'pure-libs-do-no-io',
      { path: `^libs/(${PURE.join('|')})/` },
      { dependencyTypes: ['core'], path: '^(fs|net|http|child_process)' },
    ),
    rule(
      'setup-needs-no-package',
      { path: '^setup/' },
      { path: '^node_modules/', dependencyTypesNot: ['type-only'] },
    ),
    rule(
      'no-dev-packages',
      { pathNot: '^apps/gateway/(browser|bundler)/' },
      { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only'] },
    ),
    onlyIn('sandbox', 'dockerode'),
    onlyIn('jobs', 'bullmq'),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: ['\\.test\\.[jt]s$', '^dist/', '^setup/examples/'] },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['epm-source', 'import', 'node', 'default'],
    },
  },
};

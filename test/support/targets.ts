export const TARGETS = ['pglite', 'sqlite', 'postgres', 'mysql'] as const;
export type Target = (typeof TARGETS)[number];

/** The variable that has the URL of a database's server. The others need none. */
export const SERVER_VARIABLES: Partial<Record<Target, string>> = {
  postgres: 'TEST_POSTGRES_URL',
  mysql: 'TEST_MYSQL_URL',
};

export function isAvailable(on: Target) {
  const variable = SERVER_VARIABLES[on];
  return !variable || !!process.env[variable];
}

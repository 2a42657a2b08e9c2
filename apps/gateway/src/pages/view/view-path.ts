export function viewPath(project: string, problem?: string): string {
  return `/view/projects/${project}${problem ? `/${problem}` : ''}`;
}

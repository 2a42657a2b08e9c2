export function setupInvitation(url: string): string {
  return `\nThe site has no administrator yet. This link makes you one, and works once:\n  ${url}\n`;
}

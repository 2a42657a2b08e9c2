import { Controller, Get } from '@nestjs/common';
import type { Visit } from '#libs/accounts';
import { Access, mayRead } from '#libs/projects';
import { Store } from '#libs/store';
import { Results } from '#libs/submissions';
import { Visitor } from '../../http/route-kinds.js';
import type { PageReply } from '../../ui/reply.js';
import { messageOfTheDay } from '../login/motd.js';
import { homePage, type Listed } from './home.view.js';

@Controller()
export class HomeController {
  constructor(
    private readonly store: Store,
    private readonly access: Access,
    private readonly results: Results,
  ) {}

  @Get()
  async show(@Visitor() visit: Visit): Promise<PageReply> {
    const listed: Listed[] = [];
    for (const { may, ...key } of await this.access.visibleProblems(visit.actor)) {
      const manifest = (await this.store.problems.latest(key))?.manifest;
      if (!manifest) continue;
      const standing = await this.results.standing(
        await this.results.history(visit.actor, key, may),
        manifest,
      );
      listed.push({ ...key, title: manifest.title, isOpen: mayRead(may), standing });
    }
    return homePage(visit, listed, await messageOfTheDay(this.store));
  }
}

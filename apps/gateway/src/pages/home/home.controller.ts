import { Controller, Get } from '@nestjs/common';
import type { Visit } from '#libs/accounts';
import { Plans } from '#libs/contests';
import { Locks } from '#libs/jobs';
import { Access, Favorites, mayRead } from '#libs/projects';
import { Store } from '#libs/store';
import { Results } from '#libs/submissions';
import { Visitor } from '../../http/route-kinds.js';
import type { PageReply } from '../../ui/reply.js';
import { messageOfTheDay } from '../login/motd.js';
import { homePage, type Listed } from './home.view.js';

@Controller()
export class HomeController {
  private readonly favorites: Favorites;

  constructor(
    private readonly store: Store,
    private readonly access: Access,
    private readonly results: Results,
    private readonly plans: Plans,
    locks: Locks,
  ) {
    this.favorites = new Favorites(store, locks);
  }

  @Get()
  async show(@Visitor() { actor }: Visit): Promise<PageReply> {
    const problems: Listed[] = [];
    for (const { may, version, ...key } of await this.access.visibleProblems(actor)) {
      const { manifest } = version;
      const history = await this.results.history(actor, key, may);
      const standing = await this.results.standing(history, manifest);
      problems.push({ ...key, title: manifest.title, isOpen: mayRead(may), standing });
    }
    return homePage({
      actor,
      problems,
      plans: (await this.plans.visible(actor)).filter(
        ({ role, team }) => role !== 'visitor' || team,
      ),
      favorites: (await this.favorites.open(actor)).lists,
      mayCreate: !actor.readOnly && (await this.access.grantsIn(actor, []))('create-project'),
      motd: await messageOfTheDay(this.store),
    });
  }
}

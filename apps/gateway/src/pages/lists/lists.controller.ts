import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Favorites, Lists } from '#libs/projects';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { listPath } from './list-path.js';
import { listsPage } from './lists.view.js';

@Controller('lists')
export class ListsController {
  constructor(
    private readonly lists: Lists,
    private readonly favorites: Favorites,
  ) {}

  @Get()
  async show(@Caller() actor: Actor): Promise<PageReply> {
    return listsPage(actor, await this.lists.all(actor), await this.favorites.refs(actor));
  }

  @Post('create')
  async create(@Caller() actor: Actor, @Posted() { name = '' }: Fields): Promise<RedirectReply> {
    const ref = await this.lists.create(actor, name);
    await this.favorites.add(actor, ref);
    return redirect(
      listPath({ ref }),
      'The list is made, and is a favourite. Now add its problems.',
    );
  }
}

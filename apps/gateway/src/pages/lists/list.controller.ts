import { Controller, Get, Param, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Favorites, Lists, PublishedLists } from '#libs/projects';
import { counted } from '#libs/text';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { pickedIn } from '../../ui/problem-picker.js';
import { type ActionReply, type PageReply, redirect } from '../../ui/reply.js';
import { arranged, arrangementOf } from './arrangement.js';
import { listPath } from './list-path.js';
import { listPage } from './list.view.js';

const Ref = (): ParameterDecorator => Param('list');

@Controller('lists/:list')
export class ListController {
  constructor(
    private readonly lists: Lists,
    private readonly favorites: Favorites,
    private readonly published: PublishedLists,
  ) {}

  @Get()
  async show(@Caller() actor: Actor, @Ref() ref: string): Promise<PageReply> {
    const list = await this.lists.open(actor, ref);
    const mayEdit = !list.project && !actor.readOnly && !list.damage;
    return listPage({
      list,
      readOnly: actor.readOnly,
      isFavorite: (await this.favorites.refs(actor)).has(ref),
      editing: mayEdit
        ? { choices: await this.lists.choices(actor), targets: await this.published.targets(actor) }
        : null,
    });
  }

  @Post('add')
  async add(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const problems = pickedIn(fields);
    await this.lists.add(actor, ref, problems);
    return redirect(listPath({ ref }), `Added ${counted(problems.length, 'problem')}.`);
  }

  @Post('remove')
  async remove(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { entry = '' }: Fields,
  ): Promise<ActionReply> {
    await this.lists.remove(actor, ref, entry);
    return redirect(listPath({ ref }), `${entry} is out of the list.`);
  }

  @Post('arrange')
  async arrange(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const how = arrangementOf(fields);
    const revision = await this.lists.arrange(actor, ref, fields.revision ?? '', how);
    return arranged(listPath({ ref }), how, revision);
  }

  @Post('describe')
  async describe(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { revision = '', description = '' }: Fields,
  ): Promise<ActionReply> {
    await this.lists.describe(actor, ref, revision, description);
    return redirect(listPath({ ref }), 'The description is saved.');
  }

  @Post('drop-closed')
  async dropClosed(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { revision = '' }: Fields,
  ): Promise<ActionReply> {
    await this.lists.dropClosed(actor, ref, revision);
    return redirect(listPath({ ref }), 'The closed entries are out of the list.');
  }

  @Post('favorite')
  async favorite(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { wanted }: Fields,
  ): Promise<ActionReply> {
    await this.lists.open(actor, ref);
    await (wanted ? this.favorites.add(actor, ref) : this.favorites.remove(actor, ref));
    return redirect(
      listPath({ ref }),
      wanted
        ? 'This list now comes first on your Problems page.'
        : 'This list is no longer a favourite.',
    );
  }

  @Post('copy')
  async copy(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { name = '' }: Fields,
  ): Promise<ActionReply> {
    const copy = await this.lists.create(actor, name, ref);
    return redirect(listPath({ ref: copy }), `This is your copy of ${ref}.`);
  }

  @Post('delete')
  async delete(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { revision = '' }: Fields,
  ): Promise<ActionReply> {
    await this.lists.delete(actor, ref, revision);
    await this.favorites.remove(actor, ref);
    return redirect('/lists', `The list ${ref} is deleted.`);
  }

  @Post('publish')
  async publish(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { project = '', revision = '', replace }: Fields,
  ): Promise<ActionReply> {
    const published = await this.published.publish(actor, ref, {
      project,
      revision,
      replace: !!replace,
    });
    if (published.leftOut === 0) return redirect(listPath(published), 'The list is published.');
    return redirect(listPath(published), {
      tone: 'warning',
      text:
        `The list is published without ${counted(published.leftOut, 'problem')} of your own. ` +
        'Push to a project what others should see, and publish again.',
    });
  }

  @Post('unpublish')
  async unpublish(
    @Caller() actor: Actor,
    @Ref() ref: string,
    @Posted() { revision = '' }: Fields,
  ): Promise<ActionReply> {
    await this.published.unpublish(actor, ref, revision);
    return redirect('/lists', `${ref} is no longer published.`);
  }
}

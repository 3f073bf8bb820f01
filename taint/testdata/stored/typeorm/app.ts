import { Body, Controller, Post } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { readFileSync } from 'fs';
import { Column, DataSource, Entity, Repository } from 'typeorm';

@Entity()
class Photo {
  @Column() name: string;
  @Column() size: number;
}

@Entity()
class Album {
  @Column() name: string;
  @Column() cover: string;
}

@Controller()
class Photos {
  constructor(@InjectRepository(Photo) private all: Repository<Photo>, private source: DataSource) {}

  @Post() async add(@Body() body) {
    await this.all.save(this.all.create({ name: body.name, size: body.size }));
    const album = new Album();
    album.name = 'first';
    album.cover = body.cover;
    await this.source.manager.save(album);
  }

  async tidy() {
    const photo = await this.source.getRepository(Photo).findOneBy({ id: 1 });
    readFileSync(photo.size);
    readFileSync(photo.name); // want path-traversal
    for (const each of await this.all.createQueryBuilder('p').where('1 = 1').getMany()) readFileSync(each.name); // want path-traversal
    const [album] = await this.source.manager.find(Album);
    readFileSync(album.name);
    readFileSync(album.cover); // want path-traversal
  }
}

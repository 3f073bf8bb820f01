package shop;

import com.baomidou.mybatisplus.core.conditions.query.QueryWrapper;
import com.baomidou.mybatisplus.core.mapper.BaseMapper;
import com.baomidou.mybatisplus.extension.service.IService;
import com.github.benmanes.caffeine.cache.*;
import io.minio.*;
import java.io.File;
import java.util.List;
import org.springframework.cache.CacheManager;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.data.neo4j.repository.Neo4jRepository;
import org.springframework.data.r2dbc.repository.R2dbcRepository;
import org.springframework.data.redis.core.RedisTemplate;
import org.springframework.web.bind.annotation.*;
import reactor.core.publisher.Mono;
import redis.clients.jedis.JedisPool;

@RestController
class Stores {
  static class Scan { String path; }

  interface Reactive extends R2dbcRepository<Scan, String> { Mono<Scan> findByOwner(String owner); }

  interface Graph extends Neo4jRepository<Scan, String> { String pathOf(String id); }

  interface Mapper extends BaseMapper<Scan> {}

  interface Scans extends IService<Scan> {}

  @FeignClient("archive")
  interface Archive { String locate(String id); }

  Reactive reactive;
  Graph graph;
  Mapper mapper;
  Scans scans;
  Archive archive;
  RedisTemplate<String, String> redis;
  JedisPool pool;
  CacheManager caches;
  MinioClient minio;

  @GetMapping("/rows")
  void rows(String id) {
    reactive.findById(id).subscribe(s -> new File(s.path).delete());
    reactive.findByOwner(id).subscribe(s -> new File(s.path).delete());
    new File(graph.pathOf(id)).delete();
    for (Scan s : mapper.selectBatchIds(List.of(id))) new File(s.path).delete();
    new File(scans.getOne(new QueryWrapper<Scan>().eq("owner", id)).path).delete();
    new File(scans.lambdaQuery().eq(s -> s.path, id).one().path).delete();
  }

  @GetMapping("/entries")
  void entries(String id) throws Exception {
    new File((String) redis.opsForHash().get("scans", id)).delete();
    new File(redis.boundValueOps(id).get()).delete();
    new File(pool.getResource().hget("scans", id)).delete();
    new File(caches.getCache("scans").get(id, String.class)).delete();
    new File(archive.locate(id)).delete();
    new File(new String(minio.getObject(GetObjectArgs.builder().object(id).build()).readAllBytes())).delete();
  }

  @PostMapping("/kept")
  void kept(String id, @RequestBody Scan scan) {
    reactive.save(scan).subscribe(s -> new File(s.path).delete()); // want path-traversal
    Cache<String, String> near = Caffeine.newBuilder().build();
    new File(near.getIfPresent(id)).delete();
    near.put("last", id);
    new File(near.getIfPresent("last")).delete(); // want path-traversal
    LoadingCache<String, String> loading = Caffeine.newBuilder().build(key -> "/scans/" + key);
    new File(loading.get(id)).delete(); // want path-traversal
  }
}

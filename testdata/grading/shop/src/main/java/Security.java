import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;

class Security {
    static final String[] OPEN = {"/ops/status", "/login"};

    Object chain(HttpSecurity http) throws Exception {
        return http.authorizeHttpRequests(a -> a
            .requestMatchers(OPEN).permitAll()
            .requestMatchers("/ops/**").hasRole("ADMIN")
            .requestMatchers(HttpMethod.POST, "/feeds/*").hasAuthority("ROLE_ADMIN")
            .requestMatchers("/staff/**").hasAnyRole("ADMIN", "CLERK")
            .anyRequest().permitAll()).build();
    }

    static class AdminInterceptor {}

    void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new AdminInterceptor()).addPathPatterns("/office/**").excludePathPatterns("/office/door");
    }
}

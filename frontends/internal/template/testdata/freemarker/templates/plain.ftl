<#import "lib/ui.ftl" as ui>
<h1>${title} ${q?html} ${q?length} ${q?has_content?then("some", "none")}</h1>
<p>${q}</p> <#-- want xss -->
<p>${q!"none"}</p> <#-- want xss -->
<p>${(q.trim())!}</p> <#-- want xss -->
<p>${"Found ${q?upper_case}"}</p> <#-- want xss -->
<a href="/find?q=${q?url}" title="${q?html}">again</a>
<a href="${q?html}">back</a> <#-- want xss -->
<script>
  var a = "${q?js_string}";
  var b = ${q?js_string}; // want xss
</script>
<#if q?? && (tags?size > 0)>
  <#list tags as tag>
    ${tag?index} ${tag?html}
    ${tag} <#-- want xss -->
  <#else>
    none
  </#list>
<#elseif title == "Shop">
</#if>
<#list tags><#items as tag>${tag}<#sep>, </#items></#list> <#-- want xss -->
<#assign copy = q clean = q?html>
${copy} <#-- want xss -->
${clean}
<#escape x as x?html>
  ${q}
  <#noescape>${q}</#noescape> <#-- want xss -->
</#escape>
<#noparse>${q}</#noparse>
<@ui.box heading=title text=q/>
<@row q "kg"></@row>
<#macro row name unit>
  ${name} <#-- want xss -->
  ${unit}
</#macro>
<#include "lib/footer.ftl">
${q?eval?html} <#-- want template-injection -->
${RequestParameters.sort} <#-- want xss -->
<#-- spoor:ignore xss only the tests send this -->
${q}

dependencies {
    implementation(libs.snake.yaml)
}
